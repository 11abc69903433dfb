// Names a definition in plain data, so that edits around it leave the name as it is.
import { digestOf } from "../digest.ts";
import type { Loader } from "./loader.ts";
import type { Place } from "./module.ts";
import type { Binding } from "./scope.ts";

export interface Address {
  file: string;
  /** For each scope from the module inwards, a name and which of its bindings is meant. */
  path: [name: string, index: number][];
}

export const addressOf = (place: Place, name = place.module.source.definedName(place.statement)!): Address => ({
  file: place.module.file,
  path: pathOf(place, name),
});

/** Equal in every run for one definition, and short. */
export const idOf = (binding: Binding): string => digestOf(JSON.stringify(addressOf(binding, binding.name)));

export function bindingAt({ file, path }: Address, loader: Loader): Binding {
  const module = loader.moduleAt(file);
  let binding: Binding | undefined;
  for (const [name, index] of path)
    binding = (binding ? module.scopeIn(binding.statement) : module.scope).bindingsOf(name)[index];
  return binding!;
}

function pathOf({ module, statement }: Place, name: string): Address["path"] {
  const scope = module.scopeAround(statement);
  const index = scope.bindingsOf(name).findIndex((binding) => binding.statement === statement);
  return [...(scope.parent ? addressOf({ module, statement: scope.owner }).path : []), [name, index]];
}

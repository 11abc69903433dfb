import { tighteningOf } from "../analyze/bounds.ts";
import { isVariable } from "../analyze/flatten.ts";
import { hasErrors, normalize } from "../analyze/normalize.ts";
import { classAround } from "../analyze/binders.ts";
import { form, instance, type Type } from "../types/model.ts";
import { guardFor, type Test } from "./helpers.ts";
import type { Speller } from "./speller.ts";
import { layersOf } from "./witness.ts";

/**
 * Tests that add operands to a value that is `known` to be of a type variable. mypy narrows such a value only to a
 * subtype of all that it knows of it, so the test names that too.
 */
export function testsOnVariable(
  speller: Speller,
  known: readonly Type[],
  added: readonly Type[],
  otherwise: Type[] = [],
): Test[] {
  const all = [...known.flatMap((type) => (isVariable(type) ? boundsOf(type, speller) : type)), ...added];
  const isValid = !hasErrors(
    normalize(
      form(
        "Intersection",
        all.filter((type) => !isVariable(type)),
      ),
      speller.place.module,
    ),
  );
  return layersOf({ added: isValid ? all : [...added], otherwise }).map((layer) => guardFor(speller, layer));
}

function boundsOf(type: Type, { place }: Speller): Type[] {
  if (type.kind === "variable")
    return [type.variable.limits.bound ?? [], tighteningOf(type.variable, place)?.extras ?? []].flat();
  const method = place.module.scopeAround(place.statement).chain.find(({ parent }) => parent?.kind === "class");
  const cls = method && classAround({ module: place.module, statement: method.owner });
  return cls && cls.parameters.length === 0 ? [instance(cls)] : [];
}

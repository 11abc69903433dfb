import { memoized } from "../memo.ts";
import { idOf } from "../resolve/addresses.ts";
import type { Binding } from "../resolve/scope.ts";
import { oldStyleVariablesIn, partsOf, type Type } from "./model.ts";
import { bindArguments, substitute } from "./substitute.ts";
import type { TypeVariable } from "./variable.ts";

export class AliasDef {
  private knownId: string | undefined;
  private evaluated: Type | undefined;

  constructor(
    readonly binding: Binding,
    private readonly evaluateTarget: () => Type,
    /** Absent for an old-style alias, which takes its variables in order of first appearance. */
    private readonly declaredParameters?: readonly TypeVariable[],
  ) {}

  /** The same in every run. */
  get id(): string {
    return (this.knownId ??= idOf(this.binding));
  }

  get name(): string {
    return this.binding.name;
  }

  get target(): Type {
    return (this.evaluated ??= this.evaluateTarget());
  }

  get parameters(): readonly TypeVariable[] {
    return this.declaredParameters ?? oldStyleVariablesIn([this.target]);
  }

  apply(args: readonly Type[]): Type {
    const { target, parameters } = this;
    // `Pairs = list` stands for the class, and passes its arguments on.
    if (parameters.length === 0 && target.args.length === 0 && args.length > 0) return { ...target, args };
    return substitute(target, bindArguments(parameters, args));
  }
}

/** Whether a type is an alias that mentions itself, directly or through others. */
export const isRecursive = (type: Type): boolean => type.kind === "alias" && mentionsItself(type.alias);

const mentionsItself = memoized((alias: AliasDef): boolean => {
  const aliasesIn = ({ target }: AliasDef) =>
    partsOf(target).flatMap((part) => (part.kind === "alias" ? part.alias : []));
  const reached = new Set(aliasesIn(alias));
  for (const other of reached) for (const next of aliasesIn(other)) reached.add(next);
  return reached.has(alias);
});

/** Looks through aliases and `Annotated` at the top of a type. An alias of itself stays an alias. */
export function expand(type: Type): Type {
  const seen: AliasDef[] = [];
  let result = type;
  for (;;) {
    if (result.kind === "form" && result.name === "Annotated" && result.args[0]) result = result.args[0];
    else if (result.kind !== "alias" || seen.includes(result.alias)) return result;
    else {
      seen.push(result.alias);
      result = result.alias.apply(result.args);
    }
  }
}

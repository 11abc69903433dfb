// `x: T & P` becomes `x: T` with `P` added to the bound of `T`, where every value of `T` is given as a `P`.
import { beyondBound, tighteningOf, usesOfVariable, type Tightening } from "../../analyze/bounds.ts";
import { openRowOf } from "../../analyze/builders.ts";
import { operandsOf } from "../../analyze/conjunction.ts";
import { occurrencesIn } from "../../analyze/occurrences.ts";
import type { Use } from "../../analyze/uses.ts";
import { describe, describeHead } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import { intersectionOf, isClosed, type Type } from "../../types/model.ts";
import { INVARIANT, TypeVariable } from "../../types/variable.ts";
import { annotateReceiver } from "../bodies.ts";
import { builtinType, defineHelper } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { privateName } from "../names.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { variableArguments } from "../type-parameters.ts";

export const bounds: Strategy = {
  moreUses: (lowering, uses) =>
    tightenedIn(lowering, uses).flatMap(({ variable, binder }) =>
      usesOfVariable(variable, { module: lowering.module, statement: binder }),
    ),

  claim(type, position, speller) {
    const tightening =
      type.kind === "variable" && type.variable.binding ? tighteningOf(type.variable, speller.place) : undefined;
    if (type.kind !== "variable" || !tightening) return undefined;
    if (tightening.isErased) return () => speller.spell(boundOf(type.variable, tightening, speller), position);
    return type.variable.binding!.kind === "typeParameter" && !tightening.needsReceiver
      ? undefined
      : () => redeclare(type.variable, tightening, speller);
  },

  spell(conjunction, position, speller) {
    const [subject, ...rest] = operandsOf(conjunction);
    const isPromised = conjunction.variables.length > 0 && beyondBound(rest, subject!, speller.place).length === 0;
    return isPromised ? speller.spell(subject!, position) : undefined;
  },

  rewrite(lowering, uses) {
    for (const { variable, use, ...tightening } of tightenedIn(lowering, uses)) {
      if (tightening.needsReceiver)
        annotateReceiver(new Speller(lowering, { ...use, statement: tightening.binder }, use.expr));
      if (variable.binding?.kind !== "typeParameter" || tightening.isErased || tightening.needsReceiver) continue;
      const { parameter, statement } = variable.binding;
      const speller = new Speller(lowering, { module: lowering.module, statement }, use.expr);
      const bound = speller.spell(boundOf(variable, tightening, speller));
      if (parameter.bound) lowering.edits.replace(parameter.bound, bound, use.expr.start);
      else lowering.edits.insert(parameter.end, `: ${bound}`, use.expr.start);
    }
  },
};

type Tightened = Tightening & { variable: TypeVariable; use: Use };

function tightenedIn(lowering: Lowering, uses: readonly Use[]): Tightened[] {
  return lowering.once("tightened", () => {
    const found = new Map<Tightening, Tightened>();
    for (const use of uses.filter(({ type }) => !isClosed(type))) {
      for (const { variable: type, extras } of occurrencesIn(use.type, use.module)) {
        const tightening = type.kind === "variable" && extras.length > 0 && tighteningOf(type.variable, use);
        if (tightening && !found.has(tightening) && !openRowOf(type.variable, use, lowering.survey.builders))
          found.set(tightening, { ...tightening, variable: type.variable, use });
      }
    }
    return [...found.values()];
  });
}

function boundOf({ limits }: TypeVariable, { extras }: Tightening, speller: Speller): Type {
  const operands = [...(limits.bound ? [limits.bound] : []), ...extras];
  return operands.length > 0 ? intersectionOf(operands) : builtinType(speller, "object");
}

/** An old-style variable is shared with other definitions, so this one gets a copy. */
function redeclare(variable: TypeVariable, tightening: Tightening, user: Speller): string {
  const bound = boundOf(variable, tightening, user);
  const tightened = new TypeVariable(variable.name, "TypeVar", () => ({ bound }));
  return defineHelper(user, {
    key: `tightened ${tightening.needsReceiver} ${variable.id} ${keyOf(bound)}`,
    stem: `${privateName(variable.name)}_${tightening.extras.map((extra) => describeHead(extra).replace(/\W/g, "")).join("_")}`,
    mentions: [bound],
    write(name, speller) {
      user.lowering.names.display(name, () =>
        describe(intersectionOf([{ kind: "variable", variable, args: [] }, ...tightening.extras])),
      );
      const args = variableArguments(
        tightened,
        (!tightening.needsReceiver && variable.declaredVariance) || INVARIANT,
        speller,
      );
      return [`${name} = ${speller.typing("TypeVar")}("${name}", ${args.join(", ")})`];
    },
  });
}

// `x: T & P` becomes `x: T` with `P` added to the bound of `T`, where every value of `T` is given as a `P`.
import { approximated, type Finding } from "../../analyze/meaning/problem.ts";
import { tighteningOf, type Tightening } from "../../analyze/signatures/bounds.ts";
import { openStateOf } from "../../analyze/signatures/builders.ts";
import { occurrencesIn } from "../../analyze/signatures/contents.ts";
import { encodingOf } from "../../analyze/signatures/encoding.ts";
import { sitesOfVariable } from "../../analyze/signatures/mentions.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { describe, describeHead, describeOperands } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import { hasNoTypeVariables, intersectionOf, type Type } from "../../types/model.ts";
import { INVARIANT, TypeVariable } from "../../types/variable.ts";
import { builtinType, defineHelper } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import type { Strategy } from "../print/strategy.ts";
import { variableArguments } from "../print/type-parameters.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { annotateReceiver } from "./receiver-annotation.ts";

export const bounds: Strategy = {
  moreSites: (lowering, sites) =>
    tightenedIn(lowering, sites).flatMap(({ variable, binder }) =>
      sitesOfVariable(variable, { module: lowering.module, statement: binder }),
    ),

  rewriteOtherType(type, position, printer) {
    const tightening =
      type.kind === "variable" && type.variable.binding ? tighteningOf(type.variable, printer.place) : undefined;
    if (type.kind !== "variable" || !tightening) return undefined;
    if (tightening.isErased) return () => printer.print(boundOf(type.variable, tightening, printer), position);
    return type.variable.binding!.kind === "typeParameter" && !tightening.needsReceiver
      ? undefined
      : () => redeclare(type.variable, tightening, printer);
  },

  print(conjunction, position, printer) {
    const [subject] = conjunction.variables;
    return subject && encodingOf(conjunction, printer.place) === "bound" ? printer.print(subject, position) : undefined;
  },

  declare(lowering, sites) {
    for (const { variable, site, ...tightening } of tightenedIn(lowering, sites)) {
      if (lowering.settings.library && tightening.binder.kind === "class")
        lowering.warn(site.expr, refusesOthers(variable, tightening));
      if (tightening.needsReceiver)
        annotateReceiver(new TypePrinter(lowering, { ...site, statement: tightening.binder }, site.expr));
      if (variable.binding?.kind !== "typeParameter" || tightening.isErased || tightening.needsReceiver) continue;
      const { parameter, statement } = variable.binding;
      const printer = new TypePrinter(lowering, { module: lowering.module, statement }, site.expr);
      const bound = printer.print(boundOf(variable, tightening, printer));
      if (parameter.bound) lowering.edits.replace(parameter.bound, bound, site.expr.start);
      else lowering.edits.insert(parameter.end, `: ${bound}`, site.expr.start);
    }
  },
};

function refusesOthers({ name }: TypeVariable, { extras }: Tightening): Finding {
  const added = `\`${describeOperands(extras)}\``;
  const message = `users of this library can only give the class a \`${name}\` that is ${added}; no wrong program gets through`;
  return approximated(message, `give \`${name}\` the bound ${added}, and write \`${name}\` alone`);
}

type Tightened = Tightening & { variable: TypeVariable; site: TypeSite };

function tightenedIn(lowering: Lowering, sites: readonly TypeSite[]): Tightened[] {
  return lowering.once("tightened", () => {
    const found = new Map<Tightening, Tightened>();
    for (const site of sites.filter(({ type }) => !hasNoTypeVariables(type))) {
      for (const { variable: type, extras } of occurrencesIn(site.type, site.module)) {
        const tightening = type.kind === "variable" && extras.length > 0 && tighteningOf(type.variable, site);
        if (tightening && !found.has(tightening) && !openStateOf(type.variable, site, lowering.project.builders))
          found.set(tightening, { ...tightening, variable: type.variable, site });
      }
    }
    return [...found.values()];
  });
}

function boundOf({ limits }: TypeVariable, { extras }: Tightening, printer: TypePrinter): Type {
  const operands = [...(limits.bound ? [limits.bound] : []), ...extras];
  return operands.length > 0 ? intersectionOf(operands) : builtinType(printer, "object");
}

/** An old-style variable is shared with other definitions, so this one gets a copy. */
function redeclare(variable: TypeVariable, tightening: Tightening, user: TypePrinter): string {
  const bound = boundOf(variable, tightening, user);
  const tightened = new TypeVariable(variable.name, "TypeVar", () => ({ bound }));
  return defineHelper(user, {
    key: `tightened ${tightening.needsReceiver} ${variable.id} ${keyOf(bound)}`,
    stem: `${privateName(variable.name)}_${tightening.extras.map((extra) => describeHead(extra).replace(/\W/g, "")).join("_")}`,
    mentions: [bound],
    write(name, printer) {
      user.lowering.names.display(name, () =>
        describe(intersectionOf([{ kind: "variable", variable, args: [] }, ...tightening.extras])),
      );
      const args = variableArguments(
        tightened,
        (!tightening.needsReceiver && variable.declaredVariance) || INVARIANT,
        printer,
      );
      return [`${name} = ${printer.typing("TypeVar")}("${name}", ${args.join(", ")})`];
    },
  });
}

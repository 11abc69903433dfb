// What a builder's state cannot keep.
import { approximated } from "../../analyze/meaning/problem.ts";
import { signatureSites } from "../../analyze/signatures/binders.ts";
import type { Builder } from "../../analyze/signatures/builders.ts";
import { surroundingsAt } from "../../resolve/module.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import { statementsIn, type Statement } from "../../syntax/statement.ts";
import { decoratorNames, type ClassDef } from "../../types/class.ts";
import { variablesIn } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { mentionsInBody } from "../hints/bodies.ts";
import type { Lowering } from "../print/lowering.ts";
import type { TypePrinter } from "../print/type-printer.ts";

/** A step returns a state, which has no room for members that no step adds. */
export function warnOfStepOnAny({ steps }: Builder, { lowering, options: { site } }: TypePrinter): void {
  const name = site?.parameter?.name;
  if (!site || !name) return;
  const isStep = (expr: Expr) =>
    expr.kind === "attribute" && steps.has(expr.name) && dottedName(expr.object)?.join() === name;
  const takesStep = (statement: Statement) =>
    surroundingsAt({ module: site.module, statement }).expressions.some(isStep);
  if (!mentionsInBody(site, name).some(takesStep)) return;
  const message = `after a step on \`${name}\`, what it builds has only the members that some step adds, and is no longer \`Any\`; no wrong program gets through`;
  lowering.warn(site.expr, approximated(message, "name the protocols that it has built in place of `Any`"));
}

/** A parameter after the state gets a default, which pyright uses where it would have solved the parameter. */
export function warnOfClassMethods(
  lowering: Lowering,
  { cls, parameter }: { cls: ClassDef; parameter: TypeVariable },
): void {
  const later = cls.parameters.slice(cls.parameters.indexOf(parameter) + 1).filter(({ limits }) => !limits.default);
  for (const statement of later.length > 0 ? statementsIn(cls.binding.statement) : []) {
    const place = { module: cls.module, statement };
    if (statement.kind !== "def" || !decoratorNames(place).includes("classmethod")) continue;
    const site = signatureSites(place).find(
      (one) => one.parameter && variablesIn([one.type]).some((variable) => later.includes(variable)),
    );
    const message = `pyright does not work out the type arguments of \`${cls.name}\` from this parameter, and takes them to be \`object\`; no wrong program gets through`;
    if (site)
      lowering.warn(
        site.expr,
        approximated(message, `put \`${parameter.name}\` last among the class's type parameters`),
      );
  }
}

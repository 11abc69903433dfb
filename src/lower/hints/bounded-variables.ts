// A bound of several classes is a union, and mypy forgets the variable when it reads a member that says `Self` from a
// union. So there the value is narrowed to the union's one generated class.
import { instanceOperands } from "../../analyze/inference/arguments.ts";
import { typeOf } from "../../analyze/inference/infer.ts";
import { memberOf } from "../../analyze/inference/members.ts";
import { concreteOperands, isPlainFunction, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { binderOf } from "../../analyze/signatures/binders.ts";
import { boundsOf } from "../../analyze/signatures/gains.ts";
import { conjunctionOf, needsSeparateInputType } from "../../analyze/signatures/occurrences.ts";
import { receiverAround, usersOfBound } from "../../analyze/signatures/receivers.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import type { Expr } from "../../syntax/ast.ts";
import { descendantsOf, type Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { areEqual } from "../../types/equality.ts";
import {
  form,
  intersectionOf,
  isClassObject,
  isForm,
  isIntersection,
  someType,
  variablesIn,
  variableType,
  type Type,
} from "../../types/model.ts";
import { typesOfShape } from "../../types/shape.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import type { HintPass } from "./pass.ts";
import { guardFor } from "./runtime-helpers.ts";
import { HintSite } from "./wrapping.ts";

export const boundedVariables: HintPass = (lowering, sites) => {
  const { module } = lowering;
  const definitions = new Set(module.isStub ? [] : sites.flatMap(definitionsWithUnionBound));
  for (const statement of new Set([...definitions].flatMap(descendantsOf))) {
    const place = { module, statement };
    const surroundings = surroundingsAt(place);
    for (const expr of surroundings.expressions)
      if (surroundings.usageOf(expr) === "used") narrowIfNeeded(lowering, expr, surroundings.parentOf(expr), place);
  }
};

function definitionsWithUnionBound(site: TypeSite): Statement[] {
  const variables = site.role === "parameter" || site.role === "attribute" ? variablesIn([site.type]) : [];
  const binders = variables.flatMap((variable) =>
    unionBoundOf(variableType(variable), site) ? (binderOf(variable, site) ?? []) : [],
  );
  return [...binders, ...usersOfBound(site).filter(({ kind }) => kind === "def" || kind === "class")];
}

function unionBoundOf(type: Type, place: Place): Conjunction | undefined {
  const bounds = type.kind === "variable" && type.variable.binding ? boundsOf(type, place) : [];
  const conjunction =
    bounds.length > 1 || (bounds[0] && isIntersection(expand(bounds[0])))
      ? conjunctionOf(form("Intersection", bounds), place.module)
      : undefined;
  return conjunction && needsSeparateInputType(conjunction) && !isPlainFunction(conjunction) ? conjunction : undefined;
}

function narrowIfNeeded(lowering: Lowering, expr: Expr, parent: Expr | undefined, place: Place): void {
  const type = typeOf(expr, place);
  const [subject] = type ? instanceOperands(type, place.module) : [];
  const bound =
    subject && !(receiverAround(place) && areEqual(receiverAround(place)!.subject, subject))
      ? unionBoundOf(subject, place)
      : undefined;
  if (!bound) return;
  const operands = concreteOperands(bound);
  const shape = parent?.kind === "attribute" ? memberOf(operands, parent.name)?.shape() : undefined;
  const saysSelf = shape && typesOfShape(shape).some((one) => someType(one, (part) => isForm(part, "Self")));
  // An enum's members come from its metaclass.
  const isEnumClass =
    isClassObject(type!) &&
    !(parent?.kind === "call" && parent.callee === expr) &&
    operands.some((one) => one.kind === "instance" && one.cls.isEnum);
  if (!saysSelf && !isEnumClass) return;
  const hint = new HintSite(lowering, place, expr);
  const tests = [guardFor(hint.printer, intersectionOf(operands))];
  const item = variableType(new TypeVariable("Item", "TypeVar"));
  if (isClassObject(type!)) hint.passItemsThrough({ item, shape: builtinType(hint.printer, "type", item) }, tests);
  else hint.passThrough(tests);
}

// The calls of classes whose declarations lowering has changed.
import { isSolved } from "../../../analyze/inference/arguments.ts";
import { expectedTypeOf } from "../../../analyze/inference/destinations.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { isNewType } from "../../../analyze/meaning/inhabited.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { classVariablesOf, impliedArgumentsOf } from "../../../analyze/signatures/class-variables.ts";
import { isSpellable } from "../../../analyze/signatures/encoding.ts";
import { isClassIntersection } from "../../../analyze/signatures/operands.ts";
import { typeSitesIn } from "../../../analyze/signatures/type-sites.ts";
import { surroundingsAt, type Place } from "../../../resolve/module.ts";
import { dottedName, type Call, type Expr } from "../../../syntax/ast.ts";
import type { ClassDef } from "../../../types/class.ts";
import { evaluate } from "../../../types/evaluate.ts";
import { memberNamed } from "../../../types/members.ts";
import { isForm, someType, variablesIn, withAnyArguments, type Type } from "../../../types/model.ts";
import { builtinType } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import type { HintPass } from "../pass.ts";
import { converterFor } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";
import { assumeType } from "./assume.ts";

export const constructors: HintPass = (lowering) => {
  const { module, project } = lowering;
  for (const statement of module.isStub ? [] : project.typeNames.statementsIn(module)) {
    const place = { module, statement };
    for (const expr of surroundingsAt(place).expressions) {
      if (expr.kind !== "call") continue;
      warnOfClassMethod(lowering, expr, place);
      for (const { value } of takesFactory(expr) ? expr.args : []) openFactory(lowering, value, place);
      const made = dottedName(expr.callee) && evaluate(expr.callee, place);
      if (made?.kind !== "instance") continue;
      if (isNewType(made)) convertArgument(lowering, expr, made.cls, place);
      else if (classVariablesOf(made.cls).companions.length > 0) addArguments(lowering, expr, place);
    }
  }
};

/** A `NewType` of an intersection inherits from one generated class, so a value that fits is converted to that. */
function convertArgument(lowering: Lowering, { args }: Call, { binding }: ClassDef, place: Place): void {
  if (args.length !== 1 || args[0]!.unpacked) return;
  const supertype = typeSitesIn(binding).find(({ role }) => role === "supertype")?.type;
  if (!supertype || !isClassIntersection(supertype, binding.module)) return;
  const hint = new HintSite(lowering, place, args[0]!.value, "destination");
  if (isNameable(supertype, hint.printer)) hint.call(converterFor(hint.printer, supertype, supertype, "singleClass"));
}

/** A class with a companion parameter that is called without type arguments is given them, for checkers. */
function addArguments(lowering: Lowering, call: Call, place: Place): void {
  const expected = expectedTypeOf(call, place);
  // A declared type solves the call, and without arguments nothing else does.
  if (
    call.args.length === 0 ||
    (expected && isSolved(expected) && someType(expected, (part) => impliedArgumentsOf(part) !== undefined))
  )
    return;
  const type = typeOf(call, place);
  const hint = new HintSite(lowering, place, call.callee);

  if (!type || !isSpellable(type, place) || !assumeType(hint, builtinType(hint.printer, "type", type)))
    warnOfMissingArguments(hint);
}

const takesFactory = ({ callee }: Call): boolean =>
  /^(?:field|Field|Factory|defaultdict)$/.test(dottedName(callee)?.at(-1) ?? "");

/** In `field(default_factory=Shed)`, pyright would take the companion's default, which fits no declared `Shed[Tool]`. */
function openFactory(lowering: Lowering, value: Expr, place: Place): void {
  const made = dottedName(value) && evaluate(value, place);
  if (made?.kind !== "instance" || made.args.length > 0 || classVariablesOf(made.cls).companions.length === 0) return;
  const hint = new HintSite(lowering, place, value);
  hint.cast(builtinType(hint.printer, "type", withAnyArguments(made)));
}

/** In `Pool.of(item)`, checkers solve the class's own variable from the arguments, and not its companion. */
function warnOfClassMethod(lowering: Lowering, call: Call, place: Place): void {
  const { callee } = call;
  if (callee.kind !== "attribute" || !dottedName(callee.object) || expectedTypeOf(call, place)) return;
  const holder = evaluate(callee.object, place);
  if (holder.kind !== "instance" || classVariablesOf(holder.cls).companions.length === 0) return;
  const shape = memberNamed(holder.cls.ownType, callee.name)?.shape();
  const isOfClass = (type: Type) =>
    someType(type, (part) => isForm(part, "Self")) ||
    variablesIn([type]).some((one) => holder.cls.parameters.includes(one));
  if (
    shape?.kind === "method" &&
    shape.qualifiers.includes("classmethod") &&
    shape.signatures.some(({ result }) => isOfClass(result))
  )
    warnOfMissingArguments(new HintSite(lowering, place, callee.object), `.${callee.name}`);
}

function warnOfMissingArguments(hint: HintSite, method = ""): void {
  const name = hint.place.module.source.slice(hint.expr);
  const message = `this \`${name}\` is made without type arguments, so checkers do not know what it holds, and a wrong value could get through`;
  hint.warn(approximated(message, `write them, as in \`${name}[...]${method}(...)\``));
}

// mypy narrows a variable with a bound only to a subtype of that, and skips the code under any other test. So where
// the variable is intersected, a test for `P` is preceded by one for the bound and `P` together.
import { withoutNone } from "../../../analyze/inference/arguments.ts";
import { typeOf } from "../../../analyze/inference/infer.ts";
import { isVariable } from "../../../analyze/meaning/flatten.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { binderOf } from "../../../analyze/signatures/binders.ts";
import { occurrencesIn } from "../../../analyze/signatures/contents.ts";
import { boundsOf } from "../../../analyze/signatures/gains.ts";
import { asOperands, conjunctionOf } from "../../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { testedIn, testsBefore, type Tested } from "../../../analyze/values/tested-names.ts";
import { surroundingsAt, type Module } from "../../../resolve/module.ts";
import { dottedName } from "../../../syntax/ast.ts";
import { descendantsOf, type Statement } from "../../../syntax/statement.ts";
import { quoted } from "../../../types/describe.ts";
import { keyOf } from "../../../types/equality.ts";
import { form, hasNoTypeVariables, intersectionOf, NONE, type Type } from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { checkerConditions, DEAD_FOR_PYRIGHT } from "../../generate/checker-conditions.ts";
import { builtinType, defineHelper } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import { atTop, type TypePrinter } from "../../print/type-printer.ts";
import { indented } from "../../text/layout.ts";
import { suppression } from "../../text/suppressions.ts";
import type { HintPass } from "../pass.ts";
import { skippedHelper } from "../runtime-helpers.ts";
import { HintSite } from "../wrapping.ts";

export const boundedTests: HintPass = (lowering, sites) => {
  const { module } = lowering;
  const binders = new Set(module.isStub ? [] : sites.flatMap(bindersOfOperands));
  for (const statement of new Set([...binders].flatMap(descendantsOf)))
    for (const tested of testedIn({ module, statement })) addBound(lowering, tested);
};

const bindersOfOperands = (site: TypeSite): Statement[] =>
  occurrencesIn(site.type, site.module).flatMap(({ variable, isOperand }) =>
    isOperand && variable.kind === "variable" ? (binderOf(variable.variable, site) ?? []) : [],
  );

function addBound(lowering: Lowering, { name, value, test, ...place }: Tested): void {
  const { module, statement } = place;
  if (!value || !test) return;
  const call = surroundingsAt(place).parentOf(value);
  const type = typeOf(value, call ? place : { module, statement: statement.parent! });
  const [variable, ...others] = type ? asOperands(withoutNone(type), module) : [];
  if (variable?.kind !== "variable" || others.some(isVariable)) return;
  const declared = [...boundsOf(variable, place), ...others];
  const isPlain = call?.kind === "call" && dottedName(value) !== undefined;
  // An earlier test may have made the bound tighter. mypy knows whether it has.
  const earlier = isPlain ? testsBefore({ ...place, value }).filter((one) => one.value!.start < value.start) : [];
  const gained = earlier.flatMap((one) => one.test ?? []);
  const bounds = [...(gained.length > 0 ? [[...declared, ...gained]] : []), declared];
  const unrelated = bounds.filter((known) => isUnrelated(test, known, module));
  if (unrelated.length === 0) return;

  const hint = isPlain ? new HintSite(lowering, place, call, "destination") : undefined;
  if (hint && isNameable(intersectionOf([...unrelated[0]!, test]), hint.printer)) {
    const helper = testForMypy(hint.printer, test, unrelated.map(intersectionOf));
    return hint.wrap(`((${skippedHelper(hint.printer)} or ${helper}(${name})) and `, ")");
  }
  const message = `checkers do not narrow a ${quoted(type!)} here, and may skip the code that follows, so a wrong program could get through`;
  lowering.warn(statement, approximated(message, "test a plain name with `isinstance`"));
}

/** True if a value can be all of them, and neither side implies the other. */
function isUnrelated(test: Type, known: readonly Type[], user: Module): boolean {
  const whole = intersectionOf([...known, test]);
  const isImplied = known.every((one) => isSubtype(test, one)) || known.some((one) => isSubtype(one, test));
  return !isImplied && hasNoTypeVariables(whole) && conjunctionOf(whole, user) !== undefined;
}

/** For each bound it narrows to a real subclass, which fits whatever generated class stands for the bound. */
function testForMypy(user: TypePrinter, test: Type, bounds: readonly Type[]): string {
  return defineHelper(user, {
    key: `for mypy ${[test, ...bounds].map(keyOf).join()}`,
    stem: "_narrow_for_mypy_",
    mentions: [test, ...bounds],
    write(name, outer, point) {
      const printer = outer.derive({ isForCheckers: true });
      const { isMypy, isPyright } = checkerConditions(printer);
      const [object, bool] = ["object", "bool"].map((builtin) => printer.print(builtinType(printer, builtin)));
      const plain = `def ${name}(value: ${object}) -> ${bool}: ...`;
      const narrowing = bounds.map((bound) => {
        const both = intersectionOf([bound, test]);
        const guard = printer.quoting(
          (inner) => `${inner.typing("TypeIs")}[${inner.print(both, atTop("singleClass"))}]`,
        );
        return `def ${name}(value: ${printer.forward(form("Union", [bound, NONE]))}) -> ${guard}: ...${suppression("overlap")}`;
      });
      const overloads = [...narrowing, plain].flatMap((line) => [`@${printer.typing("overload")}`, line]);
      overloads[0] += `  # type: ignore[no-overload-impl, unused-ignore]${DEAD_FOR_PYRIGHT}`;
      const forMypy = [`if not ${isPyright}:`, ...indented(overloads)];
      return user.lowering.definitions.forCheckers(point, [
        `if ${isMypy}:`,
        ...indented(forMypy),
        "else:",
        `\t${plain}`,
      ]);
    },
  });
}

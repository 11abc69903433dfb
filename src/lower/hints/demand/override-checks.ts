// A method that is declared `-> T & P` is lowered to `-> T`, which any `-> T` would satisfy. So an override is asked
// for `P` by a statement, and a class that meets a protocol by a member; both are for checkers only.
import { isSolved, Solver, withoutNone } from "../../../analyze/inference/arguments.ts";
import { chooseOverload } from "../../../analyze/inference/overloads.ts";
import { lackedBy } from "../../../analyze/meaning/lacking.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { searchFor } from "../../../analyze/search/name-search.ts";
import { additionOf, unwrapResult, type Addition } from "../../../analyze/signatures/additions.ts";
import { binderOf, isInScope, resultSiteOf } from "../../../analyze/signatures/binders.ts";
import { classAround, classDefinedBy } from "../../../analyze/signatures/definitions.ts";
import { isWritable, type Gain } from "../../../analyze/signatures/gains.ts";
import { asOperands } from "../../../analyze/signatures/operands.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import type { Place } from "../../../resolve/module.ts";
import type { Span } from "../../../syntax/statement.ts";
import { argumentsOf, viewAs, type ClassDef } from "../../../types/class.ts";
import { describeHead, quoted } from "../../../types/describe.ts";
import { definitionOf, memberNamed } from "../../../types/members.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  variablesIn,
  withSelf,
  type Instance,
  type Type,
} from "../../../types/model.ts";
import { substitute, type Substitution } from "../../../types/substitute.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { castTo } from "../../print/helpers.ts";
import type { Lowering } from "../../print/lowering.ts";
import { TypePrinter } from "../../print/type-printer.ts";
import { firstStatementOf, insertTypeCheckingBlock } from "../bodies.ts";
import type { HintPass } from "../pass.ts";

export const overrideChecks: HintPass = (lowering, sites) => {
  for (const site of sites) {
    if (site.role !== "result" || !lowering.project.addingNames.has(site.module.source.definedName(site.statement)!))
      continue;
    const own = additionOf(site);
    if (!lowering.module.isStub) checkOverride(lowering, site);
    if (own?.owner && isPlain(own) && chooseOverload(own)?.addition === own) declarePromise(lowering, own, site);
  }
};

const isPlain = ({ target, isFactory, otherwise, added }: Addition): boolean =>
  target === "value" && !isFactory && otherwise.length === 0 && added.some(hasNoTypeVariables);

/** Where the override may add less, a pair of small classes makes the checker compare the two, and say so as usual. */
function checkOverride(lowering: Lowering, result: TypeSite): void {
  const name = result.module.source.definedName(result.statement)!;
  for (const { base, origin } of basesHiddenBy(result, name)) {
    const member = memberNamed(base, name);
    const definition = member && definitionOf(member);
    const choice = definition && chooseOverload(definition);
    if (!definition) continue;
    const inherited = argumentsOf(viewAs(base, member.owner!)!);
    if (!choice) warnIfInvariant(lowering, result, definition, inherited);
    // One signature must do for all overloads of the base's.
    const isOverloaded = result.module.scopeAround(result.statement).bindingsOf(name).length > 1;
    if (!choice || (choice.isAmbiguous && isOverloaded) || choice.addition.isFactory) continue;
    for (const gain of choice.addition.gains) {
      const added = gain.added.map((type) => substitute(type, inherited));
      const own = counterpartOf(gain, result);
      const isNameableHere = (type: Type) => variablesIn([type]).every((variable) => isInScope(variable, result));
      const [lacked] = own ? lackedBy(own, added.filter(isNameableHere)) : [];
      if (lacked) compareResults(lowering, result, origin, { base, promised: lacked, kept: own![0]! });
    }
  }
}

/** The bases of the method's class, and the other bases of each class in the module that takes it from a mixin. */
function basesHiddenBy(result: TypeSite, name: string): { base: Instance; origin: Span }[] {
  const { module } = result;
  const owner = classAround(result);
  if (!owner) return [];
  const heirs = searchFor(owner.name)
    .statementsIn(module.source)
    .flatMap((statement) => classDefinedBy({ module, statement }) ?? [])
    .filter((cls) => cls !== owner && cls.bases.length > 1 && memberNamed(cls.ownType, name)?.owner === owner);
  const besideMixin = ({ bases, binding }: ClassDef) =>
    bases.filter(({ cls }) => !cls.isSubclassOf(owner)).map((base) => ({ base, origin: binding.statement }));
  return [...owner.bases.map((base) => ({ base, origin: result.expr })), ...heirs.flatMap(besideMixin)];
}

/** A `list[T & P]` is no `list[T]`, but is declared as one. */
function warnIfInvariant(lowering: Lowering, result: TypeSite, overridden: Place, inherited: Substitution): void {
  const declared = resultSiteOf(overridden)?.type;
  const type = declared && substitute(declared, inherited);
  if (!type || hasNoTypeVariables(type) || !additionOf(result)?.gains.some(isWritable)) return;
  if (isSubtype(result.type, type) !== false) return;
  const message = `checkers take this for the ${quoted(type)} of the method that it overrides, though it is another type, so a wrong program could get through`;
  lowering.warn(
    result.expr,
    approximated(message, "declare a result that is only read, such as a `Sequence`, in both"),
  );
}

/** The operands of what the override declares in the place of the base's intersection. */
function counterpartOf({ shape, item }: Gain, site: TypeSite): Type[] | undefined {
  const { module } = site;
  const type = withSelf(unwrapResult(site.type, site).result, classAround(site)!.ownType);
  if (item?.kind !== "variable") return asOperands(withoutNone(type), module);
  const solver = new Solver([item.variable], module);
  solver.match(shape!, type);
  const own = solver.solution().get(item.variable);
  return own && isSolved(own) ? asOperands(own, module) : undefined;
}

function compareResults(
  lowering: Lowering,
  result: TypeSite,
  origin: Span,
  types: Record<"base" | "promised" | "kept", Type>,
): void {
  const printer = new TypePrinter(lowering, firstStatementOf(result), origin, { isForCheckers: true });
  const name = result.module.source.definedName(result.statement)!;
  const [base, override] = ["_Base_", "_Override_"].map((stem) => lowering.names.fresh(stem)) as [string, string];
  lowering.names.display(base, () => describeHead(types.base));
  const method = (type: Type) => `\tdef ${name}(self) -> ${printer.forward(type)}: ...`;
  insertTypeCheckingBlock(printer, lowering.layout.startOf(result.statement), [
    `class ${base}:`,
    method(types.promised),
    `class ${override}(${base}):`,
    method(types.kept),
  ]);
}

/** Not for a library, nor for a class's variable: a class could then fit and yet lack the member. */
function declarePromise(lowering: Lowering, addition: Addition, result: TypeSite): void {
  const isDemanded = (other: Addition) =>
    other.owner!.isProtocol &&
    isPlain(other) &&
    other.subject.kind === "variable" &&
    binderOf(other.subject.variable, other) === other.statement;
  if (lowering.settings.library || !lowering.project.methodsNamed(addition.name).some(isDemanded)) return;
  const printer = new TypePrinter(lowering, addition.owner!.binding, result.expr).insideClass(
    addition.owner!.body!.candidates,
  );
  const type = intersectionOf(addition.added.filter(hasNoTypeVariables));
  const { statement } = addition.owner!.binding;
  // With `...` for a body, it would be abstract in a protocol.
  const body = lowering.module.isStub ? "..." : `return ${castTo(printer, printer.inString(type), "...")}`;
  const point = { block: statement, index: statement.body!.length };
  const lines = lowering.definitions.forCheckers(point, [
    `def _what_${addition.name}_adds(self) -> ${printer.forward(type)}: ${body}`,
  ]);
  lowering.layout.add(point, { lines, origin: result.expr.start });
}

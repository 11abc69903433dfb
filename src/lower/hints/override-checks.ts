// A method that is declared `-> T & P` is lowered to `-> T`, which any `-> T` would satisfy. So an override is asked
// for `P` by a statement, and a class that meets a protocol by a member; both are for checkers only.
import { chooseOverload } from "../../analyze/inference/overloads.ts";
import { additionOf, type Addition } from "../../analyze/signatures/additions.ts";
import { binderOf, classAround } from "../../analyze/signatures/binders.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { definitionOf, memberNamed } from "../../types/members.ts";
import { hasNoTypeVariables, intersectionOf, isForm } from "../../types/model.ts";
import { isSubtype } from "../../types/subtype.ts";
import { castTo } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { firstStatementOf, insertTypeCheckingBlock } from "./bodies.ts";
import type { HintPass } from "./pass.ts";
import { demandFor } from "./runtime-helpers.ts";

export const overrideChecks: HintPass = (lowering, sites) => {
  for (const site of sites) {
    if (site.role !== "result" || !lowering.project.mayAdd(site.module.source.definedName(site.statement)!)) continue;
    const own = additionOf(site);
    if (!lowering.module.isStub) checkOverride(lowering, site, own);
    if (own?.owner && isPlain(own) && chooseOverload(own)?.addition === own) declarePromise(lowering, own, site);
  }
};

const isPlain = ({ target, isFactory, otherwise, added }: Addition): boolean =>
  target === "value" && !isFactory && otherwise.length === 0 && added.some(hasNoTypeVariables);

function checkOverride(lowering: Lowering, result: TypeSite, own: Addition | undefined): void {
  const name = result.module.source.definedName(result.statement)!;
  const declared = own ? intersectionOf(own.added) : result.type;
  for (const base of isForm(declared, "Self") ? [] : (classAround(result)?.bases ?? [])) {
    const member = memberNamed(base, name);
    const definition = member && definitionOf(member);
    const choice = definition && chooseOverload(definition);
    const promised =
      choice && !choice.isAmbiguous && isPlain(choice.addition) ? choice.addition.added.filter(hasNoTypeVariables) : [];
    const lacking = promised.filter((type) => isSubtype(declared, type) === false);
    if (lacking.length === 0) continue;
    const printer = new TypePrinter(lowering, firstStatementOf(result), result.expr);
    const demand = demandFor(printer, intersectionOf(lacking));
    insertTypeCheckingBlock(printer, lowering.layout.startOf(result.statement), [
      demand(castTo(printer, printer.inString(declared), "...")),
    ]);
  }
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

// Asks for the added operands of each value that an adding function returns or yields, or that a local `x: T & P` gets.
import { destinationsIn, type Destination } from "../../../analyze/inference/destinations.ts";
import { inferOperands } from "../../../analyze/inference/infer.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { additionOf, type Addition } from "../../../analyze/signatures/additions.ts";
import { localGainsOf } from "../../../analyze/signatures/gains.ts";
import { typeSitesIn, type TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { alreadyTypedIn, covers } from "../../../analyze/values/already-typed-returns.ts";
import { calleeOf } from "../../../analyze/values/callees.ts";
import { ungrouped, type AssignmentSyntax } from "../../../syntax/ast.ts";
import { expand } from "../../../types/alias.ts";
import { describeOperands, quoted } from "../../../types/describe.ts";
import { hasNoTypeVariables, isForm, type Type } from "../../../types/model.ts";
import type { Lowering } from "../../print/lowering.ts";
import { TypePrinter } from "../../print/type-printer.ts";
import { retypeVariable } from "../assume/assume.ts";
import { insertTypeCheckingBlock, resultsOf, type Valued } from "../bodies.ts";
import { demandGains } from "./demand.ts";
import { testForOthers, testsFor } from "../gain/narrowing.ts";
import type { HintPass } from "../pass.ts";
import { HintSite } from "../wrapping.ts";

export const returns: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    if (site.role === "variable") checkVariable(lowering, site);
    const addition = site.role === "result" ? additionOf(site) : undefined;
    if (addition && addition.gains.length > 0 && addition.target !== "guard" && addition.target !== "method")
      for (const result of resultsOf(site)) checkResult(lowering, addition, result);
  }
};

function checkResult(lowering: Lowering, addition: Addition, result: Destination): void {
  if (alreadyTypedIn(result, lowering.project)[0] === ungrouped(result.value))
    restoreFunction(lowering, addition, result);
  else if (addition.isFactory) warnIfUnchecked(lowering, addition, result);
  else demandGains(lowering, result, addition);
}

/** When pyright narrows a variable that stands for a function, it forgets the variable. */
function restoreFunction(lowering: Lowering, { subject }: Addition, result: Destination): void {
  const { value } = result;
  const bound = subject.kind === "variable" ? subject.variable.limits.bound : undefined;
  if (
    bound &&
    isForm(expand(bound), "Callable") &&
    value.kind === "name" &&
    covers(inferOperands(value, result), [subject])
  )
    new HintSite(lowering, result, value, "destination").cast(subject);
}

/** A returned decorator cannot be asked for the members, so its own declaration must promise them. */
function warnIfUnchecked(lowering: Lowering, addition: Addition, place: Valued): void {
  const inner = ungrouped(place.value);
  const callee = calleeOf(
    inner.kind === "call" ? inner.callee : inner,
    place,
    lowering.project,
    inner.kind === "call" ? inner : {},
  );
  const heads = (types: readonly Type[]) =>
    types.map((type) => (hasNoTypeVariables(type) ? type : { ...type, args: [] }));
  const isPromised = callee?.isCertain && covers(heads(callee.additions[0]!.added), heads(addition.added));
  if (
    isPromised ||
    typeSitesIn(place).some(({ call }) => call === inner || (inner.kind === "lambda" && call === inner.items.at(-1)))
  )
    return;
  const added = `\`${describeOperands(addition.added)}\``;
  const message = `nothing checks that what is returned here adds ${added}, so a wrong one could get through`;
  lowering.warn(place.value, approximated(message, `return a function whose own result is declared with ${added}`));
}

function checkVariable(lowering: Lowering, site: TypeSite): void {
  const { module } = site;
  const [gain, ...more] = localGainsOf(site);
  const target = (module.source.syntaxOf(site.statement) as AssignmentSyntax).targets[0]!;
  if (!gain || target.kind !== "name") return;
  for (const { statement } of module.scopeAround(site.statement).bindingsOf(target.id)) {
    const place = { module, statement };
    const assigned = destinationsIn(place).find(({ role }) => role === "variable");
    if (statement === site.statement && !assigned) continue;
    if (!assigned || more.length > 0) {
      const message = `nothing checks that \`${target.id}\` is ${quoted(site.type)} here, so a wrong value could get through`;
      lowering.warn(
        statement,
        approximated(message, "use a new variable, and give it its value with a plain assignment"),
      );
      continue;
    }
    demandGains(lowering, assigned);
    const printer = new TypePrinter(lowering, place, site.expr);
    const point = { block: statement.parent!, index: statement.index + 1 };
    if (gain.shape) {
      retypeVariable(printer, point, target.id, gain);
      continue;
    }
    const assertion = `assert ${testsFor(printer, gain.added, [gain.subject])
      .map((test) => test(target.id))
      .join(" and ")}`;
    const isOther = testForOthers(printer, gain.otherwise);
    insertTypeCheckingBlock(
      printer,
      point,
      isOther ? [`if not (${isOther(target.id)}):`, `\t${assertion}`] : [assertion],
    );
  }
}

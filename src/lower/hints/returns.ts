// Demands the added operands of each value that an adding function returns, and of the value of a local `x: T & P`.
import { inferOperands } from "../../analyze/inference/infer.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { additionOf, type Addition } from "../../analyze/signatures/additions.ts";
import { typeSitesIn, type TypeSite } from "../../analyze/signatures/type-sites.ts";
import { alreadyTypedIn, covers } from "../../analyze/values/already-typed-returns.ts";
import { calleeOf } from "../../analyze/values/callees.ts";
import type { Place } from "../../resolve/module.ts";
import { ungrouped } from "../../syntax/ast.ts";
import { expand } from "../../types/alias.ts";
import { describeOperands } from "../../types/describe.ts";
import { hasNoTypeVariables, isForm, unionOf, type Type } from "../../types/model.ts";
import { builtinType } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { addedBy, isNarrowedOnTheSpot, wholeConjunction } from "../typevars/results.ts";
import { hasIgnoreComment, insertTypeCheckingBlock, returnsOf, type Valued } from "./bodies.ts";
import { layersOf, testsFor } from "./narrowing.ts";
import type { HintPass } from "./pass.ts";
import { demandFor, passThrough, sameHelper } from "./runtime-helpers.ts";

export const returns: HintPass = (lowering, sites) => {
  for (const site of lowering.module.isStub ? [] : sites) {
    if (site.role === "variable" && isNarrowedOnTheSpot(site)) checkVariable(lowering, site);
    if (site.role !== "result") continue;
    const addition = additionOf(site);
    if (addition?.target === "value" || addition?.target === "class")
      for (const returned of returnsOf(site)) checkReturn(lowering, addition, returned);
  }
};

function checkReturn(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  if (alreadyTypedIn(place, lowering.project).length > 0)
    return restoreFunction(lowering, addition, { value, ...place });
  const syntax = addition.module.source.syntaxOf(addition.statement);
  const isDeferred = addition.isFactory || (addition.isAwaited && syntax.kind === "function" && !syntax.isAsync);
  if (isDeferred) return warnIfUnchecked(lowering, addition, { value, ...place });
  const printer = new TypePrinter(lowering, place, value);
  if (hasIgnoreComment(place) && value.kind !== "tuple")
    return lowering.edits.wrap(value, `${sameHelper(printer)}(`, ")");
  const demanded = layersOf(addition.added).map((layer) =>
    addition.target === "class" ? builtinType(printer, "type", layer) : unionOf([layer, ...addition.otherwise]),
  );
  passThrough(
    printer,
    value,
    demanded.map((type) => demandFor(printer, type)),
  );
}

/** When pyright narrows a variable that stands for a function, it forgets the variable. */
function restoreFunction(lowering: Lowering, { subject }: Addition, { value, ...place }: Valued): void {
  const bound = subject.kind === "variable" ? subject.variable.limits.bound : undefined;
  if (
    !bound ||
    !isForm(expand(bound), "Callable") ||
    value.kind !== "name" ||
    !covers(inferOperands(value, place), [subject])
  )
    return;
  const printer = new TypePrinter(lowering, place, value);
  lowering.edits.wrap(value, `${printer.typing("cast")}(${printer.inString(subject)}, ${sameHelper(printer)}(`, "))");
}

/** A returned decorator or awaitable cannot be asked for the members, so its own declaration must promise them. */
function warnIfUnchecked(lowering: Lowering, addition: Addition, { value, ...place }: Valued): void {
  const inner = ungrouped(value);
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
  lowering.warn(value, approximated(message, `return a function whose own result is declared with ${added}`));
}

function checkVariable(lowering: Lowering, site: TypeSite): void {
  const { module, statement }: Place = site;
  const syntax = module.source.syntaxOf(statement);
  const added = addedBy(site);
  if (syntax.kind !== "assignment" || !syntax.value || added.length === 0) return;
  const printer = new TypePrinter(lowering, site, site.expr);
  const name = module.source.slice(syntax.targets[0]!);
  passThrough(
    printer,
    syntax.value,
    layersOf(added).map((layer) => demandFor(printer, layer)),
  );
  const tests = testsFor(printer, added, wholeConjunction(site)!.variables.slice(0, 1));
  insertTypeCheckingBlock(printer, { block: statement.parent!, index: statement.index + 1 }, [
    `assert ${tests.map((test) => test(name)).join(" and ")}`,
  ]);
  if (module.scopeAround(statement).bindingsOf(name).length > 1)
    lowering.warn(
      site.expr,
      approximated(
        `\`${name}\` is assigned again, and only its first value is known to be \`${describeOperands(added)}\`; a wrong one could get through`,
        "use a new variable for each value",
      ),
    );
}

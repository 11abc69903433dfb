// The text of a generated class.
import { impliedArgumentsOf } from "../../analyze/signatures/class-variables.ts";
import { isRecursive } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { membersOf } from "../../types/members.ts";
import { isForm, isFormAmong, someType, type Type } from "../../types/model.ts";
import type { Shape } from "../../types/shape.ts";
import { asArgument } from "../../types/substitute.ts";
import { COVARIANT, type TypeVariable } from "../../types/variable.ts";
import { joinVariances, varianceIn, varianceInShape } from "../../types/variance.ts";
import { printImpliedArguments } from "../print/implied-arguments.ts";
import { declareParameters, declareVariables, type DeclaredVariables } from "../print/type-parameters.ts";
import { subscripted, type TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";
import { ignoresArguments, suppression, type Complaint } from "../text/suppressions.ts";
import { aliasParameters } from "./alias-parameters.ts";
import { checkerConditions } from "./checker-conditions.ts";
import type { Base, ClassPlan } from "./class-writer.ts";
import { writeMember } from "./members.ts";
import { protocolName } from "./protocol-source.ts";

export function classStatement(name: string, plan: ClassPlan, bases: readonly Base[], printer: TypePrinter): string[] {
  const members = membersToWrite(plan, bases);
  const varianceOf = (variable: TypeVariable) => {
    const inBases = bases.map(({ type }) => varianceIn(variable, type));
    const inMembers = [...members.values()].map((shape) => varianceInShape(variable, shape));
    return joinVariances([...inBases, ...inMembers]) || COVARIANT;
  };
  const variables = plan.holes.map(({ variable }) => variable);
  // mypy cannot infer the variance of a class whose bases mention it, so there the variance is declared.
  const declaresVariance =
    variables.every(({ kind }) => kind === "TypeVar") && bases.some(({ type }) => someType(type, isRecursive));
  const declared: DeclaredVariables & { list?: string } =
    (plan.alias && aliasParameters(plan.alias, plan.holes, varianceOf, printer)) ??
    (variables.length > 0 && printer.lowering.hasModernGenerics && !declaresVariance
      ? declareParameters(printer, variables)
      : declareVariables(printer, variables, varianceOf));
  const own = printer.derive({ variables: declared.names });
  const listed = declared.list ? [] : variables.map((variable) => own.print(asArgument(variable)));

  const { source } = printer.place.module;
  const userLines = { start: printer.origin.start, end: source.lineEnd(printer.origin.end) };
  const ignored =
    plan.operands.some(({ args }) => args.length > 0) && ignoresArguments(source.slice(userLines)) && "arguments";

  const body = [...members].flatMap(([member, shape]) => {
    const overrides =
      member === "__class__" || plan.purpose === "merged" || bases.some(({ type }) => membersOf(type).has(member));
    const isOverloaded = shape.kind === "method" && shape.signatures.length > 1;
    const isNominal = plan.lastBase !== "Protocol";
    const comment = suppression(
      ignored,
      overrides && shape.kind,
      isOverloaded && "overlap",
      isOverloaded && isNominal && "unimplemented",
    );
    // mypy reports on a member's first line, and pyright on each `def`.
    const lines = writeMember(member, shape, printer.insideClass(members.keys()), declared).map((line, index) =>
      index === 0 || !line.startsWith("@") ? line + comment : line,
    );
    return member === plan.hiddenFromMypy
      ? [`if not ${checkerConditions(printer).isMypy}:`, ...indented(lines)]
      : lines;
  });
  // Checkers disagree on the variance of `Container`, and on whether `__class__` counts.
  const isContainer = bases.some(({ type }) => type.cls.inherits((cls) => cls.qualifiedName === "typing.Container"));
  const complaints: (Complaint | false | undefined)[] = [
    plan.isSuppressed && "bases",
    listed.length > 0 &&
      (isContainer || members.has("__class__") || bases.some(({ type }) => type.cls.inherits(hasLooseVariance))) &&
      "variance",
  ];
  // A checker reads only the first comment of its kind on a line.
  const moved = complaints.some(Boolean) ? undefined : plan.documentation?.ignoreComment;
  const comment = moved ? `  ${moved}` : suppression(...complaints, ignored);

  const operands = bases.map((base) => printBase(base, own));
  const baseList = [
    ...(plan.withMoreBases?.(operands, printer) ?? operands),
    ...lastBases(plan, bases, listed, own),
    ...(plan.keywords ?? []),
  ];
  const header = `class ${name}${declared.list ?? ""}${baseList.length > 0 ? `(${baseList.join(", ")})` : ""}:`;
  return [
    ...(plan.decorators?.(bases, own) ?? []),
    `${header}${body.length > 0 ? "" : " ..."}${comment}`,
    ...indented(body),
  ];
}

/** A protocol whose declared variance is not that of its members; its author has silenced the checkers. */
function hasLooseVariance(cls: ClassDef): boolean {
  if (!cls.isProtocol || cls.module.origin === "stdlib") return false;
  const shapes = [...membersOf(cls.ownType).values()].map(({ shape }) => shape());
  const actual = (variable: TypeVariable) =>
    joinVariances(shapes.map((shape) => varianceInShape(variable, shape))) || COVARIANT;
  return cls.parameters.some(
    (one) => one.kind === "TypeVar" && one.declaredVariance !== undefined && one.declaredVariance !== actual(one),
  );
}

/** The plan's own members, and those of the operands that could not become bases. */
function membersToWrite(plan: ClassPlan, bases: readonly Base[]): Map<string, Shape> {
  const members = new Map(plan.members);
  for (const operand of plan.inherits.filter((type) => !bases.some((base) => base.type === type))) {
    for (const { name, shape } of membersOf(operand).values())
      if (!members.has(name) && !bases.some(({ type }) => membersOf(type).has(name))) members.set(name, shape());
  }
  return members;
}

function printBase({ type, reference }: Base, printer: TypePrinter): string {
  const argument = (part: Type): string => {
    if (isForm(part, "[]")) return `[${part.args.map(argument).join(", ")}]`;
    return isFormAmong(part, ["Unpack", "Concatenate", "()"]) ? printer.print(part) : printer.forward(part);
  };
  return subscripted(
    reference.text,
    impliedArgumentsOf(type) ? printImpliedArguments(type, printer, false) : type.args.map(argument),
  );
}

function lastBases(
  { lastBase, inheritsAny }: ClassPlan,
  bases: readonly Base[],
  parameters: string[],
  printer: TypePrinter,
): string[] {
  const gradual = inheritsAny ? [printer.typing("Any")] : [];
  if (lastBase === "Protocol") return [...gradual, subscripted(protocolName("Protocol", bases, printer), parameters)];
  return parameters.length > 0 ? [...gradual, subscripted(printer.typing("Generic"), parameters)] : gradual;
}

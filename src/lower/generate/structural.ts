// What the classes for protocols and for TypedDicts share: they inherit their operands, with parameters of their own.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { binderOf, signatureSites } from "../../analyze/signatures/binders.ts";
import { changesArguments } from "../../analyze/signatures/class-variables.ts";
import { ANY, ELLIPSIS, isForm, oldStyleVariablesIn, partsOf, variablesIn, type Type } from "../../types/model.ts";
import { mapShape, type Shape } from "../../types/shape.ts";
import { callableSignature } from "../../types/signature.ts";
import { alignArguments, bindArguments } from "../../types/substitute.ts";
import { isTuple } from "../../types/tuples.ts";
import type { TypeVariable } from "../../types/variable.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { defineClass, type ClassPlan } from "./class-writer.ts";
import { canonicalOrder, Generalizer, parametersToFill } from "./generalize.ts";

export type Generalized = Pick<ClassPlan, "operands" | "keyed" | "holes" | "inherits" | "members" | "isSuppressed">;

/** What a strategy adds to the plan. */
export type ClassKind = Pick<ClassPlan, "purpose" | "lastBase" | "decorators" | "canRun" | "standIn" | "nativeIn">;

export function printStructural(conjunction: Conjunction, classKind: ClassKind, printer: TypePrinter): string {
  const operands = concreteOperands(conjunction);
  const isBare = (type: Type) =>
    type.kind === "instance" && type.args.length === 0 && !conjunction.withFixedArguments.has(type);
  const hasNoArguments = operands.every(
    (type) => type.args.length === 0 && (isBare(type) || type.kind !== "instance" || type.cls.parameters.length === 0),
  );
  const callable = operands.find((type) => isForm(type, "Callable"));
  const own = callable && !conjunction.redeclared.has("__call__") ? variablesOfItsOwn(callable, printer) : [];
  const general = generalize(
    callable && own.length > 0 ? withGenericCall(conjunction, callable, own) : conjunction,
    (type, generalizer) => {
      if (own.length > 0 && type === callable) return generalizer.pin(type, own);
      if (type.kind !== "instance" || conjunction.withFixedArguments.has(type) || changesArguments(type.cls))
        return generalizer.pinOperand(withDefaults(type));
      if (!isBare(type)) return generalizer.open(withDefaults(type));
      return hasNoArguments && lacksDefaults(type) ? generalizer.openBare(type) : withDefaults(type);
    },
    new Generalizer((type) => printer.owns(type) || !printer.options.site),
  );
  const plan = keepsOrder(
    general.holes.map(({ value }) => value),
    printer,
  )
    ? general
    : pinned(conjunction, orderToKeep(printer), printer);
  const isShared = printer.lowering.project.isShared(concreteOperands(conjunction));
  // Without arguments, the site is left as bare as the user wrote it, for their checker to judge.
  const args = hasNoArguments && plan === general ? [] : plan.holes.map(({ value }) => value);
  return printer.applied(defineClass(Object.assign(plan, classKind, { isShared }), printer), args);
}

/** Whether these types mention the variables that matter, in the order that matters. */
export function keepsOrder(types: readonly Type[], printer: TypePrinter): boolean {
  const order = orderToKeep(printer);
  const passed = order.length > 0 ? oldStyleVariablesIn(types).filter((variable) => order.includes(variable)) : [];
  const isAlternative = order.length > 0 && /\||Union|Optional/.test(printer.place.module.source.slice(printer.origin));
  return (
    (isAlternative || passed.length === order.length) && passed.every((variable, index) => variable === order[index])
  );
}

/** In `-> Callable[[T], T] & P`, a `T` that stands nowhere else is solved anew at each call. */
function variablesOfItsOwn(callable: Type, { options: { site } }: TypePrinter): TypeVariable[] {
  if (!site?.isAnnotation || site.role === "parameter") return [];
  const inside = partsOf(callable);
  const all = (site.role === "result" ? signatureSites(site) : [site]).flatMap(({ type }) => partsOf(type));
  const elsewhere = variablesIn(all.filter((part) => part.kind === "variable" && !inside.includes(part)));
  return variablesIn([callable]).filter(
    (variable) => !elsewhere.includes(variable) && (binderOf(variable, site) ?? site.statement) === site.statement,
  );
}

function withGenericCall(conjunction: Conjunction, callable: Type, variables: TypeVariable[]): Conjunction {
  const call: Shape = { kind: "method", qualifiers: [], signatures: [callableSignature(callable)], variables };
  return { ...conjunction, redeclared: new Map([...conjunction.redeclared, ["__call__", call]]) };
}

const lacksDefaults = (type: Type): boolean =>
  type.kind === "instance" && type.cls.parameters.some(({ limits }) => !limits.default);

/**
 * A generic base without arguments would be an error on a generated line, so the `Any` that it means is written out.
 * So are defaults, since Python takes one that names another parameter for a parameter of the class.
 */
export function withDefaults<T extends Type>(type: T): T {
  if (type.kind !== "instance" || (isTuple(type) && type.args.length > 0)) return type;
  if (isTuple(type)) return { ...type, args: [ANY, ELLIPSIS] };
  const given = alignArguments(type.cls.parameters, type.args).length;
  const isComplete =
    given === 0 ? !lacksDefaults(type) : given >= type.cls.parameters.length || type.cls.module.origin === "stdlib";
  if (isComplete) return type;
  const args = [...bindArguments(parametersToFill(type.cls), type.args).values()];
  return { ...type, args: args.flatMap((part) => (isForm(part, "()") ? part.args : part)) };
}

/** An old-style alias, or a class without `Generic[...]`, takes its parameters in order of first appearance. */
function orderToKeep({ options: { site }, origin }: TypePrinter): TypeVariable[] {
  if (site?.role !== "alias" && site?.role !== "base") return [];
  const variablesBefore = (end: number) =>
    oldStyleVariablesIn(
      partsOf(site.type).filter(({ kind, written }) => kind === "variable" && written!.expr.start < end),
    );
  const settled = variablesBefore(origin.start);
  return variablesBefore(origin.end).filter((variable) => !settled.includes(variable));
}

/** The operands as they are, over the user's own variables, with `leading` first. */
export function pinned(
  conjunction: Conjunction,
  leading: readonly TypeVariable[],
  printer: TypePrinter,
  generalizer = new Generalizer(),
): Generalized {
  const source = printer.options.site?.type;
  if (source) generalizer.reserve(leading, source);
  return generalize(conjunction, (type) => generalizer.pinOperand(withDefaults(type)), generalizer);
}

function generalize(
  conjunction: Conjunction,
  generalizeOperand: (operand: Type, generalizer: Generalizer) => Type,
  generalizer: Generalizer,
): Generalized {
  const written = concreteOperands(conjunction);
  // With a conflict that the user let pass, the order of the operands decides which declaration counts.
  const order = conjunction.findings.length > 0 || conjunction.dependsOnOrder ? written : canonicalOrder(written);
  const general = new Map(order.map((operand) => [operand, generalizeOperand(operand, generalizer)]));
  const pin = (shape: Shape) =>
    mapShape(shape, (type) => generalizer.pin(type, shape.kind === "method" ? shape.variables : []));
  const members = new Map([...conjunction.redeclared].map(([name, shape]) => [name, pin(shape)]));
  const operands = written.map((operand) => general.get(operand)!);
  return {
    operands,
    keyed: [...general.values()],
    inherits: operands,
    members,
    holes: generalizer.holes,
    isSuppressed: conjunction.needsSuppression,
  };
}

/** Drops the type arguments that it has. */
export const withOnlyDefaults = (type: Type): Type => withDefaults({ ...type, args: [] });

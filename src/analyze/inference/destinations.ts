// The values that go where a type is declared: results, variables, attributes and parameters.
import { Cache } from "../../memo.ts";
import { surroundingsAt, type Module, type Place } from "../../resolve/module.ts";
import { visibleBindings } from "../../resolve/names.ts";
import { childrenOf, isOperation, type Argument, type Call, type Expr, type Subscript } from "../../syntax/ast.ts";
import type { Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { standardClass } from "../../types/declarations.ts";
import { distinctTypes } from "../../types/equality.ts";
import { instance, isClass, isClassObject, isForm, type Type } from "../../types/model.ts";
import { substitute } from "../../types/substitute.ts";
import { isGenerator, resultSiteOf } from "../signatures/binders.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";
import { argumentAs, bindCall, Solver, UNSOLVED, viewOf, withoutNone } from "./arguments.ts";
import { callableAt } from "./call-targets.ts";
import { OPERATORS, possibleSignatures } from "./call-types.ts";
import { asArguments, generatorResult, isYieldFrom, typeOf } from "./infer.ts";
import { memberOfType, methodOf, type Callable } from "./members.ts";
import { declaredTypeOf, unqualified } from "./variable-types.ts";

export interface Destination extends Place {
  value: Expr;
  /** With the type arguments of the receiver and of the expected result filled in. */
  type: Type;
  role: "result" | "variable" | "attribute" | "parameter";
  /** The type is that of one overload, and the call may take another. */
  isUncertain?: boolean;
}

const found = new Cache<Module, Statement, Destination[]>();

/** Each comes before those inside its value. */
export const possibleDestinationsIn = ({ module, statement }: Place): Destination[] =>
  found.get(module, statement, () => findDestinations({ module, statement }));

export const destinationsIn = (place: Place): Destination[] => possibleDestinationsIn(place).filter(isCertain);

const isCertain = ({ isUncertain }: Destination): boolean => !isUncertain;

export function expectedTypeOf(value: Expr, place: Place): Type | undefined {
  const all = destinationsIn(place).flatMap(withParts);
  return all.find((destination) => destination.value === value)?.type;
}

/** The destination, and those of its branches and items at any depth. */
export const withParts = (destination: Destination): Destination[] => [
  destination,
  ...(partsOfValue(destination) ?? []).flatMap(withParts),
];

function findDestinations(place: Place): Destination[] {
  const surroundings = surroundingsAt(place);
  const destinations: Destination[] = [];
  const expected = new Map<Expr, Type>();
  const add = (more: Destination[]) => {
    for (const { value, type } of more.filter(isCertain).flatMap(withParts)) expected.set(value, type);
    destinations.push(...more);
  };
  add(ofStatement(place));
  for (const expr of surroundings.expressions) {
    if (expr.kind === "call") add(ofCall(expr, expected.get(expr), place));
    if (expr.kind === "subscript") add(ofKey(expr, place));
    if (expr.kind === "yield" && !surroundings.ancestorsOf(expr).some(({ kind }) => kind === "lambda"))
      add(ofYield(expr, place));
  }
  return destinations;
}

function declaredResult({ module, statement }: Place): { type: Type; definition: Place } | undefined {
  const definition = { module, statement: module.scopeAround(statement).owner };
  const site = definition.statement.kind === "def" ? resultSiteOf(definition) : undefined;
  return site && { type: site.type, definition };
}

function ofStatement(place: Place): Destination[] {
  const { module, statement } = place;
  const syntax = module.source.syntaxOf(statement);
  if (statement.kind === "return") {
    const [value, result] = [module.source.expressionOf(statement), declaredResult(place)];
    const type = result && (isGenerator(result.definition) ? generatorResult(result.type, module) : result.type);
    return value && type ? [{ module, statement, value, type, role: "result" }] : [];
  }
  if (
    syntax.kind === "plain" &&
    statement.kind === "simple" &&
    syntax.targets.length === 1 &&
    syntax.items.length === 2
  ) {
    const [target, value] = syntax.items as [Expr, Expr];
    const operator = module.source.slice({ start: target.end, end: value.start }).replace(/[^-+*/%@&|^<>]/g, "");
    const receiver = OPERATORS[operator] && typeOf(target, place);
    const method = receiver ? methodOf(receiver, `__i${OPERATORS[operator]}__`, module) : undefined;
    return method ? ofArguments(method, asArguments([value]), undefined, place) : [];
  }
  if (syntax.kind !== "assignment" || !syntax.value || syntax.targets.length > 1) return [];
  const target = syntax.targets[0]!;
  const annotated = typeSitesIn(place).find(({ expr }) => expr === syntax.annotation);
  const type = annotated ? unqualified(annotated.type) : declaredTypeOfTarget(target, place);
  const role = target.kind === "name" && module.scopeAround(statement).kind !== "class" ? "variable" : "attribute";
  return type ? [{ module, statement, value: syntax.value, type, role }] : [];
}

function declaredTypeOfTarget(target: Expr, place: Place): Type | undefined {
  const { module } = place;
  if (target.kind === "name") {
    const [binding] = visibleBindings(target.id, place);
    // A parameter is declared as the type that lets values in.
    return binding && binding.scope.bindingsOf(target.id)[0]?.kind !== "parameter"
      ? declaredTypeOf(binding)
      : undefined;
  }
  const holder = target.kind === "attribute" || target.kind === "subscript" ? typeOf(target.object, place) : undefined;
  if (!holder) return undefined;
  if (target.kind === "subscript") {
    // The overload for a slice comes last.
    const isSlice = target.items[0]?.kind === "other";
    return methodOf(holder, "__setitem__", module)?.signatures.at(isSlice ? -1 : 0)?.parameters[1]?.type;
  }
  if (target.kind !== "attribute") return undefined;
  const shape = memberOfType(holder, target.name, module)?.shape();
  return shape?.kind === "attribute" && !memberOfType(shape.type, "__set__", module) ? shape.type : undefined;
}

function ofYield(expr: Expr, place: Place): Destination[] {
  const { module, statement } = place;
  const [value, ...more] = childrenOf(expr);
  const result = declaredResult(place)?.type;
  const item = argumentAs(result, "Iterable", module) ?? argumentAs(result, "AsyncIterable", module);
  if (!value || !item) return [];
  if (more.length > 0) {
    const tuple = expand(item);
    const isMatched =
      isClass(tuple, "builtins.tuple") && tuple.args.length === more.length + 1 && !isForm(tuple.args[1], "...");
    return isMatched
      ? childrenOf(expr).map((part, index) => ({
          module,
          statement,
          value: part,
          type: tuple.args[index]!,
          role: "result",
        }))
      : [];
  }
  return [
    { module, statement, value, type: isYieldFrom(expr, place) ? iterableOf(item, module) : item, role: "result" },
  ];
}

const iterableOf = (item: Type, user: Module): Type => instance(standardClass(user, "typing", "Iterable"), [item]);

function ofKey({ object, items }: Subscript, place: Place): Destination[] {
  const holder = items.length === 1 ? typeOf(object, place) : undefined;
  const key = argumentAs(holder, "Mapping", place.module);
  return key && !isClassObject(holder!)
    ? [{ module: place.module, statement: place.statement, value: items[0]!, type: key, role: "attribute" }]
    : [];
}

function ofCall(call: Call, expected: Type | undefined, place: Place): Destination[] {
  const callable = call.args.length > 0 ? callableAt(call.callee, place) : undefined;
  return callable ? ofArguments(callable, call.args, expected, place) : [];
}

function ofArguments(
  callable: Callable,
  all: readonly Argument[],
  expected: Type | undefined,
  place: Place,
): Destination[] {
  const { module, statement } = place;
  const isStarred = ({ unpacked, start }: Argument) => Boolean(unpacked) && !module.source.startsWith("**", start);
  const args = all.filter((one) => !one.unpacked || isStarred(one));

  const alternatives = possibleSignatures(callable.signatures, all, place).map((signature) => {
    const solver = new Solver(callable.variables, module);
    const wanted = expected && expand(withoutNone(expected));
    const view = wanted?.kind === "instance" ? viewOf(signature.result, wanted.cls, module) : undefined;
    if (view) solver.match(view, wanted, "expected");
    const solution = solver.solution(UNSOLVED);
    const bound = [
      ...(bindCall(
        signature,
        args.map(({ start, end, value, keyword }) => ({ start, end, value, keyword })),
      ) ?? []),
    ];
    return args.map((argument) => {
      const parameter = bound.find(([, value]) => value === argument.value)?.[0];

      const type = parameter && substitute(parameter.type, solution);
      return type && isStarred(argument) ? (parameter.kind === "args" ? iterableOf(type, module) : undefined) : type;
    });
  });
  return args.flatMap(({ value }, index): Destination[] => {
    const given = alternatives.flatMap((types) => types[index] ?? []);
    const types = distinctTypes(given);
    const isUncertain = types.length > 1 || given.length < alternatives.length;
    return types.map((type) => ({ module, statement, value, type, role: "parameter", isUncertain }));
  });
}

/** The branches of a value, or the items of a display, each with the type that it must have. */
export function partsOfValue(destination: Destination): Destination[] | undefined {
  const { value, type, module } = destination;
  const part = (item: Expr, itemType: Type): Destination =>
    item.kind === "unary" && item.operator === "*"
      ? part(item.operand, iterableOf(itemType, module))
      : { ...destination, value: item, type: itemType };
  if (value.kind === "group") return [part(value.items[0]!, type)];
  if (value.kind === "conditional") return [part(value.items[0]!, type), part(value.items[2]!, type)];
  const kind = value.kind === "comprehension" ? value.builds : value.kind;
  const container = expand(withoutNone(type));
  if (!["list", "set", "dict", "tuple", "generator"].includes(kind) || container.kind !== "instance") return undefined;
  const items = value.kind === "comprehension" ? value.elements : childrenOf(value);
  if (kind === "tuple" && isClass(container, "builtins.tuple") && !isForm(container.args[1], "...")) {
    const isMatched = container.args.length === items.length && !items.some((item) => isOperation(item, "*"));
    return isMatched ? items.map((item, index) => part(item, container.args[index]!)) : undefined;
  }
  if (kind !== "dict") {
    const itemType = argumentAs(container, "Iterable", module);
    return itemType && items.map((item) => part(item, itemType));
  }
  const mapping = viewOf(container, standardClass(module, "typing", "Mapping"), module);
  if (mapping?.args.length !== 2) return undefined;
  const entries = items.filter((item) => item.kind !== "unary" || item.operator !== "**");
  return items.map((item) =>
    item.kind === "unary" && item.operator === "**"
      ? part(item.operand, mapping)
      : part(item, mapping.args[entries.indexOf(item) % 2]!),
  );
}

const isDisplay = ({ kind }: Expr): boolean => ["list", "set", "dict", "comprehension"].includes(kind);

const isBuiltinContainer = (type: Type): boolean =>
  ["list", "set", "dict"].some((name) => isClass(expand(withoutNone(type)), `builtins.${name}`));

/** The displays in a value such as `items + [...]` or `items or [...]`. The other operands have their types already. */
export function displaysJoinedIn(destination: Destination): Destination[] {
  const { value, type } = destination;
  if (value.kind !== "binary" || !["+", "*", "|", "or"].includes(value.operator) || !isBuiltinContainer(type))
    return [];
  return [value.left, value.right]
    .map((side): Destination => ({ ...destination, value: side }))
    .flatMap((side) => (isDisplay(side.value) ? side : displaysJoinedIn(side)));
}

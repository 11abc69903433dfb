// A function that only checkers see, whose result is what a call adds. It lets them solve the variables in
// `T & Limited[N]` or `T & U`, and decide which class's method a call reaches.
import { bindCall } from "../../analyze/inference/arguments.ts";
import { isOnClass } from "../../analyze/inference/call-targets.ts";
import type { Addition } from "../../analyze/signatures/additions.ts";
import { splitArguments, type Callee } from "../../analyze/values/callees.ts";
import { isOperation, someExpr, type Argument, type Expr } from "../../syntax/ast.ts";
import { keyOf } from "../../types/equality.ts";
import {
  ANY,
  form,
  isClassObject,
  isForm,
  isFormAmong,
  mapType,
  NEVER,
  partsOf,
  variablesIn,
  variableType,
  type Type,
} from "../../types/model.ts";
import { bindArguments, substitute } from "../../types/substitute.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType, defineHelper } from "../print/helpers.ts";
import { declareVariables } from "../print/type-parameters.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { repetitionOf } from "../text/edits.ts";
import { suppression } from "../text/suppressions.ts";

const hasSelf = (type: Type): boolean => partsOf(type).some((part) => isForm(part, "Self"));

interface Overload {
  /** The declared types of the expressions that it looks at. */
  inputs: Map<Expr, Type>;
  result: Type;
}

/** An expression of the type that the call adds, never to be evaluated; undefined if none can be written. */
export function inferenceCall(
  user: TypePrinter,
  callee: Callee,
  args: readonly Argument[],
  resultOf: (addition: Addition) => Type | undefined,
  /** The name of the call's result, where the callee is not certain. */
  value = "",
): string | undefined {
  const overloads = callee.additions.flatMap((addition) => {
    const result = resultOf(addition);
    return (result && overloadFor(user, addition, result, callee, args)) ?? [];
  });
  const exprs = [...new Set(overloads.flatMap(({ inputs }) => [...inputs.keys()]))];
  if (overloads.length === 0 || exprs.some((expr) => !canRepeat(expr))) return undefined;

  const object = builtinType(user, "object");
  const signatures = overloads.map(({ inputs, result }) => [
    ...exprs.map((expr) => inputs.get(expr) ?? object),
    result,
  ]);
  const texts = exprs.map((expr) => repeated(user, expr));
  if (!callee.isCertain) {
    // For any other receiver the value keeps the type that it has.
    const same = variableType(new TypeVariable("T", "TypeVar"));
    for (const signature of signatures) signature.splice(-1, 0, object);
    signatures.push([...exprs.map(() => object), same, same]);
    texts.push(value);
  }
  const name = defineHelper(user, {
    key: `adds ${signatures
      .slice(0, overloads.length)
      .map((types) => types.map(keyOf).join())
      .join(";")} ${callee.isCertain}`,
    stem: `${privateName(callee.additions[0]!.name)}_adds`,
    mentions: signatures.flat(),
    write: (name, printer, point) =>
      user.lowering.definitions.forCheckers(point, writeInferenceHelper(name, signatures, printer)),
  });
  return `${name}(${texts.join(", ")})`;
}

function overloadFor(
  user: TypePrinter,
  addition: Addition,
  added: Type,
  callee: Callee,
  callArguments: readonly Argument[],
): Overload | undefined {
  const { owner, signature } = addition;
  const { receiver, args } = splitArguments(callee, callArguments);
  const needed = variablesIn([added]);
  const isNeeded = (type: Type) => variablesIn([type]).some((variable) => needed.includes(variable));
  const inputs = new Map<Expr, Type>();
  let result = added;

  const own = owner?.ownType;
  if (own && (!callee.isCertain || isNeeded(own) || hasSelf(added))) {
    if (!receiver) return undefined;
    const self = variableType(
      new TypeVariable("Self", "TypeVar", () => ({ bound: substitute(own, bindArguments(owner.parameters, [])) })),
    );
    const holder = hasSelf(added) ? self : own;
    inputs.set(receiver, isOnClass(addition) ? form("Union", [holder, builtinType(user, "type", holder)]) : holder);
    result = mapType(added, (part) => (isForm(part, "Self") ? self : undefined));
  }
  const unsolved = needed.filter((variable) => !owner?.parameters.includes(variable));
  const bound = unsolved.length > 0 ? bindCall(signature, args) : new Map<never, never>();
  if (!bound) return undefined;
  for (const [{ type }, expr] of bound)
    if (isNeeded(type) && !isFormAmong(type, ["Unpack", ".args", ".kwargs"])) inputs.set(expr, type);

  // A variable on one side only relates nothing.
  const [given, returned] = [variablesIn([...inputs.values()]), variablesIn([result])];
  const idle = [...given, ...returned].filter((variable) => !given.includes(variable) || !returned.includes(variable));
  const erasure = new Map(idle.map((variable) => [variable, bindArguments([variable], []).get(variable) ?? ANY]));
  return {
    inputs: new Map([...inputs].map(([expr, type]) => [expr, substitute(type, erasure)])),
    result: substitute(result, erasure),
  };
}

const canRepeat = (expr: Expr): boolean =>
  !someExpr(expr, (part) => part.kind === "yield" || isOperation(part, ":=") || isOperation(part, "await"));

function repeated({ lowering: { module }, place }: TypePrinter, expr: Expr): string {
  const text = module.source.slice(expr);
  // `super()` is no value of its own; the method's receiver has all that it has.
  const method = text === "super()" ? module.source.syntaxOf(module.scopeAround(place.statement).owner) : undefined;
  if (method?.kind === "function") return method.parameters[0]?.name ?? text;
  return expr.kind === "comprehension" && expr.builds === "generator" ? `(${repetitionOf(expr)})` : repetitionOf(expr);
}

/** mypy refuses an abstract class for a plain `type[X]`; it says so at the user's own call, where they can silence it. */
const allowingAbstract = (type: Type): Type =>
  isClassObject(type) ? form("Union", [type, { ...type, args: [NEVER] }]) : type;

/** Each signature lists the types of the parameters, then that of the result. */
function writeInferenceHelper(name: string, signatures: Type[][], printer: TypePrinter): string[] {
  const definitions = signatures.map((types) => {
    const own = printer.derive({ variables: declareVariables(printer, variablesIn(types)).names, isForCheckers: true });
    const parameters = types
      .slice(0, -1)
      .map((type, index) => `_${index + 1}: ${own.forward(allowingAbstract(type), atTop("invariant"))}`);
    return `def ${name}(${[...parameters, ...(parameters.length > 0 ? ["/"] : [])].join(", ")}) -> ${own.forward(types.at(-1)!)}: ...`;
  });
  if (definitions.length === 1) return definitions;
  const object = printer.print(builtinType(printer, "object"));
  return [
    ...definitions.flatMap((line) => [`@${printer.typing("overload")}`, line + suppression("overlap")]),
    `def ${name}(*_: ${object}) -> ${object}: ...`,
  ];
}

/** An argument that is never evaluated. */
export const unevaluated = (printer: TypePrinter, text: string): string =>
  `${printer.typing("TYPE_CHECKING")} and ${text}`;

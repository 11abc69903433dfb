import { LimitError, LIMITS } from "../limits.ts";
import { ANY, ELLIPSIS, form, isForm, isFormAmong, mapType, variableType, type Type } from "./model.ts";
import type { TypeVariable } from "./variable.ts";

export type Substitution = ReadonlyMap<TypeVariable, Type>;

export function substitute(type: Type, substitution: Substitution): Type {
  if (substitution.size === 0) return type;
  const result = replaceVariables(type, substitution);
  // An argument that is used twice doubles the type at each step, though its parts are shared in memory.
  if (partsLeft(result, LIMITS.typeParts) < 0) throw new LimitError("typeParts");
  return result;
}

/** Counts a type's parts down from `budget`, and stops below zero. */
const partsLeft = (type: Type, budget: number): number =>
  type.args.reduce((left, part) => (left < 0 ? left : partsLeft(part, left)), budget - 1);

function replaceVariables(type: Type, substitution: Substitution): Type {
  return mapType(type, (part) => {
    if (part.kind === "variable") return substitution.get(part.variable);
    const [first] = part.args;
    if (isForm(part, "Unpack") && first?.kind === "variable") {
      const value = substitution.get(first.variable);
      return value && (isForm(value, "()", "Unpack") ? value : form("Unpack", [value]));
    }
    if (!isForm(part, "Concatenate")) return undefined;
    const items = part.args.map((item) => substitute(item, substitution));
    const tail = items.pop()!;
    if (isForm(tail, "[]", "Concatenate")) return { ...tail, written: undefined, args: [...items, ...tail.args] };
    return form("Concatenate", [...items, tail]);
  });
}

/** A variable as it stands in an argument list. */
export const asArgument = (variable: TypeVariable): Type =>
  variable.kind === "TypeVarTuple" ? form("Unpack", [variableType(variable)]) : variableType(variable);

const isParameterList = (type: Type): boolean =>
  isFormAmong(type, ["[]", "...", "Concatenate", "Any"]) ||
  (type.kind === "variable" && type.variable.kind === "ParamSpec");

/** The arguments as written, one per parameter as far as they reach. A TypeVarTuple takes a run. */
export function alignArguments(parameters: readonly TypeVariable[], written: readonly Type[]): Type[] {
  const args = written.filter((type) => !isForm(type, "()"));
  const [only] = parameters;
  if (parameters.length === 1 && only!.kind === "ParamSpec" && written.length > 0)
    return args.length === 1 && isParameterList(args[0]!) ? args : [form("[]", args)];
  const variadic = parameters.findIndex((parameter) => parameter.kind === "TypeVarTuple");
  if (variadic < 0 || written.length === 0 || args.length < parameters.length - 1) return args;
  const end = args.length - (parameters.length - variadic - 1);
  return [...args.slice(0, variadic), form("()", args.slice(variadic, end)), ...args.slice(end)];
}

/** A missing argument is the parameter's default, or else unknown. */
export function bindArguments(parameters: readonly TypeVariable[], written: readonly Type[]): Substitution {
  const args = alignArguments(parameters, written);
  const substitution = new Map<TypeVariable, Type>();
  parameters.forEach((parameter, index) => {
    const fallback = args[index] ? undefined : parameter.limits.default;
    const unknown = parameter.kind === "ParamSpec" ? ELLIPSIS : parameter.kind === "TypeVar" ? ANY : ANY_RUN;
    substitution.set(parameter, args[index] ?? (fallback ? substitute(fallback, substitution) : unknown));
  });
  return substitution;
}

const ANY_RUN = form("()", [form("Unpack", [form("Tuple", [ANY, ELLIPSIS])])]);

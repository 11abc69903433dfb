// The checker-only classes that stand for a function with added members.
import { standardClass } from "../../types/declarations.ts";
import { distinctTypes } from "../../types/equality.ts";
import { form, instance, NEVER, NONE, variableType, type Type } from "../../types/model.ts";
import type { Shape } from "../../types/shape.ts";
import { callableSignature, type Signature } from "../../types/signature.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { defineClass } from "./class-writer.ts";
import { Generalizer } from "./generalize.ts";

const method = (...signatures: Signature[]): Shape => ({ kind: "method", qualifiers: [], signatures, variables: [] });

/** A method is `unbound` while more decorators are to be applied to it. */
export type FunctionKind = "function" | "unbound" | "method";

/** The type of any function or method, and the same with the operands added, over the same variables. */
export function functionObject(
  printer: TypePrinter,
  operands: readonly Type[],
  kind: FunctionKind,
): { plain: Type; adapted: Type } {
  const parameters = variableType(new TypeVariable("P", "ParamSpec"));
  const [result, receiver] = ["R", "S"].map((name) => variableType(new TypeVariable(name, "TypeVar"))) as [Type, Type];
  const distinct = distinctTypes(operands);
  const bound = form("Callable", [parameters, result]);
  const asFunction = define(printer, bound, distinct, () => []);
  if (kind === "function") return { plain: bound, adapted: asFunction };

  const taking = (first: Type) => form("Callable", [form("Concatenate", [first, parameters]), result]);
  if (kind === "unbound")
    return { plain: taking(receiver), adapted: define(printer, taking(receiver), distinct, () => []) };
  // The type of `self` is left out, or pyright would refuse an override that has the same decorator.
  const object = builtinType(printer, "object");
  const [plain, unbound] = [taking(NEVER), define(printer, taking(object), distinct, () => [])];
  const getter = (instanceType: Type, returned: Type): Signature => ({
    parameters: [
      { name: "instance", kind: "positional", type: instanceType, optional: false },
      { name: "owner", kind: "positional", type: object, optional: true },
    ],
    result: returned,
  });
  const binding = (pin: (type: Type) => Type): [string, Shape][] => [
    ["__get__", method(getter(NONE, pin(unbound)), getter(object, pin(asFunction)))],
  ];
  // Where checkers compare it with a protocol or an override, they read `__call__` and not `__get__`.
  return { plain, adapted: define(printer, bound, distinct, binding) };
}

function define(
  printer: TypePrinter,
  callable: Type,
  operands: readonly Type[],
  moreMembers: (pin: (type: Type) => Type) => [string, Shape][],
): Type {
  const generalizer = new Generalizer();
  const pin = (type: Type) => generalizer.pin(type);
  const [call, ...inherits] = [callable, ...operands].map(pin) as [Type, ...Type[]];
  const text: Shape = {
    kind: "attribute",
    qualifiers: [],
    type: instance(standardClass(printer.place.module, "builtins", "str")),
  };
  const members = new Map<string, Shape>([
    ["__name__", text],
    ["__qualname__", text],
    ["__call__", method(callableSignature(call))],
    ...moreMembers(pin),
  ]);
  const plan = {
    purpose: `function ${members.size}`,
    isShared: true,
    stem: "_Function_",
    operands: [call, ...inherits],
    inherits,
    members,
    holes: generalizer.holes,
  };
  const { name } = defineClass({ ...plan, isSuppressed: printer.lowering.module.isStub }, printer);
  return { kind: "metadata", text: name, args: generalizer.holes.map(({ value }) => value) };
}

// The checker-only classes that stand for a function with added members.
import { standardClass } from "../types/declarations.ts";
import { areEqual } from "../types/equality.ts";
import { form, instance, NONE, variableType, type Type } from "../types/model.ts";
import type { Shape } from "../types/shape.ts";
import { callableSignature, type Signature } from "../types/signature.ts";
import { TypeVariable } from "../types/variable.ts";
import { defineClass } from "./class-writer.ts";
import { Generalizer } from "./generalize.ts";
import { builtinType } from "./helpers.ts";
import type { Speller } from "./speller.ts";

const method = (...signatures: Signature[]): Shape => ({ kind: "method", qualifiers: [], signatures, variables: [] });

/** The type of any function or method, and the same with the operands added, over the same variables. */
export function functionObject(
  speller: Speller,
  operands: readonly Type[],
  isMethod: boolean,
): { plain: Type; adapted: Type } {
  const parameters = variableType(new TypeVariable("P", "ParamSpec"));
  const [result, receiver] = ["R", "S"].map((name) => variableType(new TypeVariable(name, "TypeVar"))) as [Type, Type];
  const distinct = operands.filter((type, index) => operands.findIndex((other) => areEqual(other, type)) === index);
  const bound = form("Callable", [parameters, result]);
  const asFunction = define(speller, bound, distinct, () => []);
  if (!isMethod) return { plain: bound, adapted: asFunction };

  const plain = form("Callable", [form("Concatenate", [receiver, parameters]), result]);
  const getter = (instanceType: Type, returned: Type): Signature => ({
    parameters: [
      { name: "instance", kind: "positional", type: instanceType, optional: false },
      { name: "owner", kind: "positional", type: builtinType(speller, "object"), optional: true },
    ],
    result: returned,
  });
  const binding = (pin: (type: Type) => Type): [string, Shape][] => [
    ["__get__", method(getter(NONE, form("Self")), getter(pin(receiver), pin(asFunction)))],
  ];
  return { plain, adapted: define(speller, plain, distinct, binding) };
}

function define(
  speller: Speller,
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
    type: instance(standardClass(speller.place.module, "builtins", "str")),
  };
  const members = new Map<string, Shape>([
    ["__name__", text],
    ["__qualname__", text],
    ["__call__", method(callableSignature(call))],
    ...moreMembers(pin),
  ]);
  const plan = {
    purpose: "function",
    stem: "_Function_",
    operands: [call, ...inherits],
    inherits,
    members,
    holes: generalizer.holes,
  };
  const { name } = defineClass({ ...plan, isInvariant: true, isSuppressed: speller.lowering.module.isStub }, speller);
  return { kind: "metadata", text: name, args: generalizer.holes.map(({ value }) => value) };
}

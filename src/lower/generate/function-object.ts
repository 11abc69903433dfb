// The checker-only classes that stand for a function with added members.
import { standardClass } from "../../types/declarations.ts";
import { distinctTypes, shapeKey } from "../../types/equality.ts";
import { form, instance, NEVER, NONE, variableType, type Type } from "../../types/model.ts";
import type { MethodShape, Shape } from "../../types/shape.ts";
import { callableSignature, type Signature } from "../../types/signature.ts";
import { TypeVariable } from "../../types/variable.ts";
import { builtinType } from "../print/helpers.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { defineClass } from "./class-writer.ts";
import { Generalizer } from "./generalize.ts";

const method = (...signatures: Signature[]): Shape => ({ kind: "method", qualifiers: [], signatures, variables: [] });

/** A method is `unbound` while more decorators are to be applied to it. */
export type FunctionKind = "function" | "unbound" | "method" | "classmethod";

/**
 * The type of any function or method, and the same with the operands added, over the same variables. A `ParamSpec`
 * cannot carry a `generic` signature, so that is written out, without its receiver.
 */
export function functionObject(
  printer: TypePrinter,
  operands: readonly Type[],
  kind: FunctionKind,
  generic?: MethodShape,
): { plain: Type; adapted: Type } {
  const parameters = variableType(new TypeVariable("P", "ParamSpec"));
  const [result, receiver] = ["R", "S"].map((name) => variableType(new TypeVariable(name, "TypeVar"))) as [Type, Type];
  const object = builtinType(printer, "object");
  const callableWith = (first?: Type) =>
    form("Callable", [first ? form("Concatenate", [first, parameters]) : parameters, result]);
  const taking = (first?: Type, binding?: Getter): Type => {
    const leading = first ? [{ name: "receiver", kind: "positional", type: first, optional: false } as const] : [];
    const call = generic && {
      ...generic,
      signatures: generic.signatures.map((one) => ({ ...one, parameters: [...leading, ...one.parameters] })),
    };
    return define(printer, callableWith(first), call, distinctTypes(operands), binding);
  };
  const plain = (first?: Type) => (generic ? object : callableWith(first));
  if (kind === "function") return { plain: plain(), adapted: taking() };
  if (kind === "classmethod") return { plain: plain(NEVER), adapted: taking() };
  if (kind === "unbound") return { plain: plain(receiver), adapted: taking(generic ? object : receiver) };

  // The type of `self` is left out, or pyright would refuse an override that has the same decorator.
  const [bound, unbound] = [taking(), taking(object)];
  const getter = (instanceType: Type, returned: Type): Signature => ({
    parameters: [
      { name: "instance", kind: "positional", type: instanceType, optional: false },
      { name: "owner", kind: "positional", type: object, optional: true },
    ],
    result: returned,
  });
  // Where checkers compare it with a protocol or an override, they read `__call__` and not `__get__`.
  return {
    plain: plain(NEVER),
    adapted: taking(undefined, (pin) => method(getter(NONE, pin(unbound)), getter(object, pin(bound)))),
  };
}

/** Makes the `__get__` of a method. */
type Getter = (pin: (type: Type) => Type) => Shape;

function define(
  printer: TypePrinter,
  callable: Type,
  generic: MethodShape | undefined,
  operands: readonly Type[],
  binding?: Getter,
): Type {
  const generalizer = new Generalizer();
  const pin = (type: Type) => generalizer.pin(type);
  const [call, ...inherits] = [generic ? form("Callable") : callable, ...operands].map(pin) as [Type, ...Type[]];
  const text: Shape = {
    kind: "attribute",
    qualifiers: [],
    type: instance(standardClass(printer.place.module, "builtins", "str")),
  };
  const members = new Map<string, Shape>([
    ["__name__", text],
    ["__qualname__", text],
    ["__call__", generic ?? method(callableSignature(call))],
    ...(binding ? [["__get__", binding(pin)] as const] : []),
  ]);
  const plan = {
    purpose: `function ${members.size} ${generic ? shapeKey(generic) : ""}`,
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

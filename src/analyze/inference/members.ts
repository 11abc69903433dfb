// Finds a member of a type, and the statement that declares it.
import type { Module, Place } from "../../resolve/module.ts";
import { expand } from "../../types/alias.ts";
import { ancestorsOf, argumentsOf, type ClassDef } from "../../types/class.ts";
import { standardClass } from "../../types/declarations.ts";
import { definitionOf, memberNamed, ownMembers, type Member } from "../../types/members.ts";
import {
  ANY,
  form,
  instance,
  intersectionOf,
  isClassObject,
  NONE,
  withSelf,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { mapShape, methodShape, typesOfShape, type Shape } from "../../types/shape.ts";
import {
  callableSignature,
  substituteSignature,
  type Signature,
  type SignatureParameter,
} from "../../types/signature.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { isGenerator } from "../signatures/binders.ts";
import { asOperands } from "../signatures/operands.ts";
import { instanceOperands, nominalOperands, withoutNone } from "./arguments.ts";

/** The first declaration of a member among the operands, or among the bounds of those that are variables. */
export function memberOf(operands: readonly Type[], name: string): Member | undefined {
  const holders = operands.flatMap((type) => (type.kind === "variable" ? (type.variable.limits.bound ?? []) : type));
  return holders.flatMap((holder) => memberNamed(expand(holder), name) ?? [])[0];
}

/** The instances of a class object; any other type as it is. */
export function instanceOf(type: Type, user: Module): Type {
  const operands = asOperands(withoutNone(type), user);
  return operands.some(isClassObject) ? intersectionOf(instanceOperands(withoutNone(type), user)) : withoutNone(type);
}

export const memberOfType = (type: Type, name: string, user: Module): Member | undefined =>
  memberOf(nominalOperands(instanceOf(type, user), user), name);

/** What a call may reach: one signature, or a function's overloads. */
export interface Callable {
  signatures: readonly Signature[];
  /** Those that the call solves. */
  variables: readonly TypeVariable[];
  /** The `def`, or the class if it has none. */
  definition?: Place;
}

const PLAIN_DECORATORS = ["async", "classmethod", "staticmethod"];

/** Undefined if a decorator may have changed the signature. */
export function callableOf(shape: Shape | undefined, user: Module, definition?: Place): Callable | undefined {
  if (shape?.kind !== "method" || !shape.qualifiers.every((name) => PLAIN_DECORATORS.includes(name))) return undefined;
  const isAsync = shape.qualifiers.includes("async") && !(definition && isGenerator(definition));
  const signatures = shape.signatures.map((one) => (isAsync ? { ...one, result: coroutineOf(one.result, user) } : one));
  return { signatures, variables: shape.variables, definition };
}

export const coroutineOf = (result: Type, user: Module): Type =>
  instance(standardClass(user, "typing", "Coroutine"), [ANY, ANY, result]);

export function methodOf(receiver: Type, name: string, user: Module): Callable | undefined {
  const member = memberOfType(receiver, name, user);
  const self = instanceOf(receiver, user);
  const shape = member && mapShape(member.shape(), (type) => withSelf(type, self));
  return callableOf(shape, user, member && definitionOf(member));
}

/** Without type arguments, the class's parameters are solved by the call. */
export function constructorOf(type: Instance): Callable {
  const made = type.args.length > 0 ? type : type.cls.ownType;
  const own = type.args.length > 0 ? [] : type.cls.parameters;
  for (const ancestor of ancestorsOf(made)) {
    const { body, parameters, decorators, binding } = ancestor.cls;
    const definitions = ["__init__", "__new__"]
      .map((name) => body?.bindingsOf(name) ?? [])
      .find((all) => all.length > 0);
    const shape = definitions
      ? methodShape(definitions, parameters)
      : decorators.includes("dataclass")
        ? fieldsOf(ancestor.cls)
        : undefined;
    if (shape?.kind !== "method") continue;
    const signatures = shape.signatures.map((one) => ({
      ...substituteSignature(one, argumentsOf(ancestor)),
      result: made,
    }));
    return { signatures, variables: [...own, ...shape.variables], definition: definitions?.[0] ?? binding };
  }
  return { signatures: [{ ...callableSignature(form("Callable")), result: made }], variables: own };
}

/** The constructor of a dataclass. */
function fieldsOf(cls: ClassDef): Shape {
  const fields = cls.ancestors
    .toReversed()
    .flatMap((ancestor) => (ancestor.cls.decorators.includes("dataclass") ? ownMembers(ancestor.cls) : []));
  const isField = (shape: Shape) =>
    shape.kind === "attribute" && shape.type.written && !shape.qualifiers.includes("ClassVar");
  const names = new Set(fields.filter(({ shape }) => isField(shape())).map(({ name }) => name));
  const parameters = [...names].map((name): SignatureParameter => {
    const [type] = typesOfShape(memberNamed(cls.ownType, name)!.shape());
    return { name, kind: "either", type: type!, optional: true };
  });
  return { kind: "method", qualifiers: [], signatures: [{ parameters, result: NONE }], variables: [] };
}

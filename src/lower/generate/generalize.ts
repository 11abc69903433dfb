// A generated class cannot see the type variables of the place that uses it, so it gets parameters of its own:
// `Source[list[T]] & Stops` is `_Anon_1[list[T]]`.
import type { ClassDef } from "../../types/class.ts";
import { describeHead } from "../../types/describe.ts";
import { distinctTypes, keyOf } from "../../types/equality.ts";
import {
  form,
  intersectionOf,
  isForm,
  mapType,
  partsOf,
  variableType,
  withArgs,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { alignArguments, asArgument, bindArguments } from "../../types/substitute.ts";
import { TypeVariable } from "../../types/variable.ts";

/** A parameter of the generated class, and the argument that this site passes for it. */
export interface Hole {
  variable: TypeVariable;
  value: Type;
}

/** In the standard library, one with a default may be newer than the Python that runs, as for `ContextManager`. */
export const parametersToFill = ({ parameters, module }: ClassDef): readonly TypeVariable[] =>
  module.origin === "stdlib" ? parameters.filter(({ limits }) => !limits.default) : parameters;

export class Generalizer {
  readonly holes: Hole[] = [];
  private readonly pinnedHoles = new Map<TypeVariable | "Self", Hole>();
  private readonly filledBySelf: TypeVariable[] = [];

  /** `isWrittenHere` tells the types that can stand at the site; the others stay inside the class. */
  constructor(private readonly isWrittenHere: (type: Type) => boolean = () => false) {}

  /** Keeps a type as it is, and makes parameters of its variables only. `own` are variables that stay too. */
  pin(type: Type, own: readonly TypeVariable[] = []): Type {
    return mapType(type, (part) => {
      const [inner] = part.args;
      if (isForm(part, "Unpack") && inner?.kind === "variable")
        return own.includes(inner.variable) ? part : asArgument(this.holeFor(inner.variable, part).variable);
      if (part.kind === "variable")
        return own.includes(part.variable) ? part : variableType(this.holeFor(part.variable, part).variable);
      return undefined;
    });
  }

  /** The same for an operand, in which `Self` is the class around the site. */
  pinOperand(operand: Type): Type {
    const withoutSelf = (type: Type): Type => {
      const parameters = type.kind === "instance" ? type.cls.parameters : [];
      return withArgs(
        type,
        type.args.map((part, index) =>
          isForm(part, "Self") ? variableType(this.selfHole(part, parameters[index])) : withoutSelf(part),
        ),
      );
    };
    const freed = withoutSelf(operand);
    return this.pin(
      freed,
      this.holes.map(({ variable }) => variable),
    );
  }

  /** Makes a parameter of each of the operand's arguments, with the limits of the parameter that it fills. */
  open(operand: Instance): Type {
    const { parameters } = operand.cls;
    const isVariadic = parameters.some(({ kind }) => kind === "TypeVarTuple");
    if (isVariadic) return this.pinOperand(operand);
    const args = alignArguments(parameters, operand.args).map((value, index) => {
      const parameter = parameters[index]!;
      if (!this.isWrittenHere(value)) return this.pinOperand(form("[]", [value])).args[0]!;
      return variableType(this.add(parameter, value));
    });
    return withArgs(operand, args);
  }

  /** For a generic operand without arguments: parameters that the site leaves out in its turn. */
  openBare(operand: Instance): Type {
    const defaults = bindArguments(parametersToFill(operand.cls), []);
    return { ...operand, args: [...defaults].map(([parameter, value]) => asArgument(this.add(parameter, value))) };
  }

  /** Fixes the order of the parameters, whether the operands use them all or not. */
  reserve(variables: readonly TypeVariable[], source: Type): void {
    const isMention = (part: Type, variable: TypeVariable) => keyOf(part) === keyOf(asArgument(variable));
    for (const variable of variables)
      this.holeFor(variable, partsOf(source).find((part) => isMention(part, variable)) ?? asArgument(variable));
  }

  private holeFor(variable: TypeVariable, value: Type): Hole {
    if (!this.pinnedHoles.has(variable)) {
      this.add(variable, value);
      this.pinnedHoles.set(variable, this.holes.at(-1)!);
    }
    return this.pinnedHoles.get(variable)!;
  }

  /** One parameter stands for `Self`, so it has the bounds of all the parameters that `Self` is passed for. */
  private selfHole(value: Type, parameter: TypeVariable | undefined): TypeVariable {
    if (parameter) this.filledBySelf.push(parameter);
    const limits = () => {
      const all = this.filledBySelf.map(({ limits }) => limits);
      const bounds = distinctTypes(all.flatMap(({ bound }) => bound ?? []));
      const constrained = all.find(({ constraints }) => constraints);
      return constrained ?? (bounds.length > 0 ? { bound: intersectionOf(bounds) } : {});
    };
    if (!this.pinnedHoles.has("Self"))
      this.pinnedHoles.set("Self", { variable: this.add(new TypeVariable("Self", "TypeVar", limits), value), value });
    return this.pinnedHoles.get("Self")!.variable;
  }

  private add(model: TypeVariable, value: Type): TypeVariable {
    const limits = () => ({ bound: model.limits.bound, constraints: model.limits.constraints });
    const variable = new TypeVariable(placeholder(this.holes.length), model.kind, limits);
    this.holes.push({ variable, value });
    return variable;
  }
}

const placeholder = (index: number): string => `«${index}»`;

/** Equal for generalized types that one class can stand for. */
export function generalKey(types: readonly Type[], holes: readonly Hole[]): string {
  if (holes.length === 0) return types.map(keyOf).join("&");
  const limits = holes.map(({ variable: { kind, limits } }) =>
    [kind, ...[limits.bound ?? [], limits.constraints ?? []].flat().map(keyOf)].join(" "),
  );
  const keys = types.map((type) => keyOf(type).replaceAll(/»#\d+/g, ""));
  return `${keys.join("&")} ${limits.join()}`;
}

/** Operands in an order that does not depend on how the user wrote them. */
export const canonicalOrder = <T extends Type>(operands: readonly T[]): T[] =>
  operands.toSorted((a, b) => compare(describeHead(a), describeHead(b)));

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

import { expand, type AliasDef } from "./alias.ts";
import type { ClassDef } from "./class.ts";
import { ownMembers } from "./members.ts";
import { isClass, isForm, mentions, type Type } from "./model.ts";
import { isWritable, type Shape } from "./shape.ts";
import { alignArguments } from "./substitute.ts";
import { composeVariance, CONTRAVARIANT, COVARIANT, INVARIANT, type TypeVariable, type Variance } from "./variable.ts";

const inferred = new WeakMap<TypeVariable, Variance>();
const inProgress = new Set<TypeVariable | AliasDef>();

export function varianceOfParameter(cls: ClassDef, parameter: TypeVariable): Variance {
  const known = parameter.declaredVariance ?? inferred.get(parameter);
  if (known !== undefined) return known;
  if (parameter.kind !== "TypeVar") return INVARIANT;
  if (inProgress.has(parameter)) return 0;
  inProgress.add(parameter);
  const isPublic = (name: string) => cls.isProtocol || !name.startsWith("_") || name.endsWith("__");
  const members = ownMembers(cls).filter(({ name }) => isPublic(name));
  const uses = [
    ...cls.bases.map((base) => varianceIn(parameter, base)),
    ...members.map((member) => varianceInShape(parameter, member.shape())),
  ];
  inProgress.delete(parameter);
  const variance = joinVariances(uses) || COVARIANT;
  if (inProgress.size === 0) inferred.set(parameter, variance);
  return variance;
}

export const joinVariances = (variances: Variance[]): Variance => variances.reduce((a, b) => a | b, 0);

/** The variance of each of a type's `args`. */
export function varianceOfArguments(type: Type): Variance[] {
  if (type.kind === "alias") {
    const { alias } = type;
    if (inProgress.has(alias)) return type.args.map(() => 0);
    inProgress.add(alias);
    const variances = alias.parameters.map((parameter) => varianceIn(parameter, alias.target));
    inProgress.delete(alias);
    return type.args.map((_, index) => variances[index] ?? INVARIANT);
  }
  if (isForm(type, "Callable")) return [CONTRAVARIANT, COVARIANT];
  if (type.kind !== "instance" || isClass(type, "builtins.tuple") || isClass(type, "builtins.type"))
    return type.args.map(() => (type.kind === "unknown" || isForm(type, "TypeIs") ? INVARIANT : COVARIANT));
  const { cls } = type;
  const aligned = alignArguments(cls.parameters, type.args);
  return type.args.map((argument) => {
    const parameter = cls.parameters[aligned.indexOf(argument)];
    return parameter ? varianceOfParameter(cls, parameter) : INVARIANT;
  });
}

export function varianceIn(variable: TypeVariable, type: Type): Variance {
  if (type.kind === "variable") return type.variable === variable ? COVARIANT : 0;
  if (!mentions(type, variable)) return 0;
  const variances = varianceOfArguments(type);
  return joinVariances(
    type.args.map((part, index) => composeVariance(variances[index] ?? INVARIANT, varianceIn(variable, part))),
  );
}

export function varianceInShape(variable: TypeVariable, shape: Shape): Variance {
  if (shape.kind !== "method")
    return composeVariance(isWritable(shape) ? INVARIANT : COVARIANT, varianceIn(variable, expand(shape.type)));
  const uses = shape.signatures.flatMap(({ parameters, result }) => [
    ...parameters.map(({ type }) => composeVariance(CONTRAVARIANT, varianceIn(variable, type))),
    varianceIn(variable, result),
  ]);
  return joinVariances(uses);
}

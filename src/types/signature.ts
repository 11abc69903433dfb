import type { Place } from "../resolve/module.ts";
import type { Expr, FunctionSyntax, ParameterKind } from "../syntax/ast.ts";
import { isMangled } from "../syntax/identifiers.ts";
import { expand } from "./alias.ts";
import { evaluate } from "./evaluate.ts";
import { ANY, form, isForm, type Type } from "./model.ts";
import { substitute, type Substitution } from "./substitute.ts";

export interface SignatureParameter {
  name: string;
  kind: ParameterKind;
  type: Type;
  optional: boolean;
}

export interface Signature {
  /** Without `self` or `cls`. */
  parameters: readonly SignatureParameter[];
  result: Type;
  /** The annotation of `self` or `cls`. */
  receiver?: Type;
}

export function readSignature(syntax: FunctionSyntax, place: Place, hasReceiver: boolean): Signature {
  const typeOf = (annotation: Expr | undefined) => (annotation ? evaluate(annotation, place) : ANY);
  const [first] = syntax.parameters;
  const receiver = hasReceiver && first?.kind !== "args" ? first : undefined;
  const parameters = syntax.parameters.slice(receiver ? 1 : 0).map(({ name, kind, annotation, default: value }) => ({
    name,
    // Before Python 3.8, two leading underscores marked a positional-only parameter.
    kind: kind === "either" && isMangled(name) ? "positional" : kind,
    type: typeOf(annotation),
    optional: value !== undefined,
  }));
  return { parameters, result: typeOf(syntax.returns), receiver: receiver?.annotation && typeOf(receiver.annotation) };
}

/** The signature of `Callable[parameters, result]`. */
export function callableSignature({ args }: Type): Signature {
  return { parameters: parametersFrom(args[0] ?? ANY), result: args[1] ?? ANY };
}

function parametersFrom(list: Type): SignatureParameter[] {
  const positional = (type: Type, index: number): SignatureParameter =>
    isForm(type, "Unpack")
      ? { name: "args", kind: "args", type, optional: false }
      : { name: `arg${index + 1}`, kind: "positional", type, optional: false };
  if (isForm(list, "[]")) return list.args.map(positional);
  if (isForm(list, "Concatenate"))
    return [...list.args.slice(0, -1).map(positional), ...parametersFrom(list.args.at(-1)!)];
  return (["args", "kwargs"] as const).map((kind) => {
    const type = list.kind === "variable" ? form(`.${kind}`, [list]) : ANY;
    return { name: kind, kind, type, optional: false };
  });
}

export function mapSignature({ parameters, result, receiver }: Signature, map: (type: Type) => Type): Signature {
  const mapped = parameters.flatMap((parameter): SignatureParameter[] => {
    const type = map(parameter.type);
    if (isForm(type, "()")) return parametersFrom(form("[]", type.args));
    if (!isForm(type, ".args", ".kwargs") || type.args[0]!.kind === "variable") return [{ ...parameter, type }];
    return parameter.kind === "args" ? parametersFrom(expand(type.args[0]!)) : [];
  });
  return { parameters: mapped, result: map(result), receiver: receiver && map(receiver) };
}

export const substituteSignature = (signature: Signature, substitution: Substitution): Signature =>
  mapSignature(signature, (type) => substitute(type, substitution));

export const typesOfSignature = ({ parameters, result, receiver }: Signature): Type[] => [
  ...(receiver ? [receiver] : []),
  ...parameters.map(({ type }) => type),
  result,
];

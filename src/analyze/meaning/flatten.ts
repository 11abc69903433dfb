// Turns an intersection into a union of flat lists of operands, and refuses what can be no operand.
import { LimitError, LIMITS } from "../../limits.ts";
import { spanIn } from "../../resolve/module.ts";
import type { AliasDef } from "../../types/alias.ts";
import { describeHead, quoted } from "../../types/describe.ts";
import {
  isClass,
  isClassObject,
  isForm,
  isFormAmong,
  isIntersection,
  type Alias,
  type Type,
  type Written,
} from "../../types/model.ts";
import { alignArguments } from "../../types/substitute.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { spanOfOperand, type Finding } from "./problem.ts";

export interface Flattened {
  alternatives: Type[][];
  metadata: Type[];
  findings: Finding[];
  /** The aliases that were expanded, and those of them that lie on a cycle. */
  aliases: AliasDef[];
  cycle: AliasDef[];
}

interface Path {
  aliases: readonly AliasDef[];
  via?: Written;
  protocolsOnly: boolean;
}

const OPERAND_FORMS = ["Any", "Never", "None", "Self", "Callable", "LiteralString", "TypeForm", "InstanceOf"];

export function flatten(intersection: Type): Flattened {
  const result: Flattened = { alternatives: [], metadata: [], findings: [], aliases: [], cycle: [] };
  let steps = 0;

  const refuse = (finding: Finding | undefined): Type[][] => {
    if (finding) result.findings.push(finding);
    return [[]];
  };

  const throughAlias = (type: Alias, path: Path): Type[][] => {
    const { alias } = type;
    const via = path.via ?? type.written;
    if (path.aliases.includes(alias)) {
      const cycle = path.aliases.slice(path.aliases.indexOf(alias));
      result.cycle.push(...cycle);
      return refuse(cyclic(cycle));
    }
    if (path.aliases.length > LIMITS.nesting) throw new LimitError("nesting");
    if (!result.aliases.includes(alias)) result.aliases.push(alias);
    const passesArguments = alias.parameters.length === 0 && alias.target.args.length === 0;
    const miscount = passesArguments ? undefined : countArguments({ ...type, via }, alias.parameters);
    return miscount
      ? refuse(miscount)
      : visit(alias.apply(type.args), { ...path, via, aliases: [...path.aliases, alias] });
  };

  const visit = (type: Type, path: Path): Type[][] => {
    if (++steps > LIMITS.typeParts) throw new LimitError("typeParts");
    if (type.kind === "alias") return throughAlias(type, path);
    if (isForm(type, "Annotated") && type.args[0]) {
      const inner = visit(type.args[0], path);
      result.metadata.push(...type.args.slice(1).map((piece) => (path.via ? { ...piece, via: path.via } : piece)));
      return inner;
    }
    if (isForm(type, "Union")) return type.args.flatMap((member) => visit(member, path));
    if (isIntersection(type)) {
      const operands = type.args.filter((operand) => !isForm(operand, "()"));
      if (operands.length === 0) return refuse(EMPTY);
      const inner = isForm(type, "ProtocolIntersection") ? { ...path, protocolsOnly: true } : path;
      return operands.map((operand) => visit(operand, inner)).reduce(distribute);
    }
    const operand = path.via ? { ...type, via: path.via } : type;
    const fault = checkOperand(operand);
    if (fault) return refuse(fault);
    if (path.protocolsOnly && !isProtocolOperand(operand)) result.findings.push(notAProtocol(operand));
    return [[operand]];
  };

  result.alternatives = visit(intersection, { aliases: [], protocolsOnly: false });
  return result;
}

function distribute(left: Type[][], right: Type[][]): Type[][] {
  if (left.length * right.length > LIMITS.alternatives) throw new LimitError("alternatives");
  const product: Type[][] = [];
  for (const first of left) for (const second of right) product.push([...first, ...second]);
  if (product.some((operands) => operands.length > LIMITS.operands)) throw new LimitError("operands");
  return product;
}

export const isProtocol = (type: Type): boolean =>
  type.kind === "instance" ? type.cls.isProtocol : isForm(type, "Callable", "InstanceOf");

export const isTypedDict = (type: Type): boolean => type.kind === "instance" && type.cls.isTypedDict;

export const isVariable = (type: Type): boolean => type.kind === "variable" || isForm(type, "Self");

const isProtocolOperand = (type: Type): boolean =>
  isProtocol(type) ||
  isVariable(type) ||
  isClass(type, "builtins.object") ||
  (isClassObject(type) && isProtocolOperand(type.args[0]!));

const EMPTY: Finding = {
  rule: "empty-intersection",
  message: "this intersection has no operands",
  help: "name the operands in brackets, or write `object` for a type that every value has",
};

function cyclic(cycle: readonly AliasDef[]): Finding {
  return {
    rule: "cyclic-alias",
    message: `\`${cycle[0]!.name}\` is an operand of itself`,
    labels: cycle.map(({ binding, name }) => ({
      span: spanIn(binding.module, binding.statement),
      message: `\`${name}\` is defined here`,
    })),
    help: "remove the alias from its own operands; it may still appear inside a type argument, as in `list[Alias]`",
  };
}

function notAProtocol(operand: Type): Finding {
  const isClassOperand = operand.kind === "instance";
  const inherits = isClassOperand && operand.cls.inherits((cls) => cls.isProtocol);
  const definition = { span: isClassOperand ? operand.cls.span : spanOfOperand(operand) };
  return {
    rule: "not-a-protocol",
    message: `${quoted(operand)} is not a protocol`,
    labels: [
      {
        ...definition,
        message: inherits ? "inherits from a protocol, but does not list `Protocol` itself" : "is not a protocol",
      },
    ],
    help: "`ProtocolIntersection` takes protocols and type variables; write the intersection with `&`, which takes any type",
  };
}

function checkOperand(operand: Type): Finding | undefined {
  const labels = (message: string) => [{ span: spanOfOperand(operand), message }];
  if (isForm(operand, "Not"))
    return {
      rule: "unsupported-negation",
      message: `negation is not supported: ${quoted(operand)} cannot be written in ordinary Python`,
      help: "remove the negated operand, or list the types that you do mean in a union",
    };
  if (operand.kind === "unknown" && operand.rule === "unresolved-operand") return unresolved(operand, operand.reason());
  if (operand.kind === "instance") {
    const base = operand.cls.isProtocol ? operand.cls.unknownBase : undefined;
    if (base?.kind === "unknown") return unresolved(base, base.reason(), operand);
    return isClass(operand, "builtins.tuple") || isClassObject(operand)
      ? undefined
      : countArguments(operand, operand.cls.parameters);
  }
  if (isForm(operand, "Callable") && operand.args.length !== 0 && operand.args.length !== 2)
    return miscounted(operand, 2, 2, operand.args.length);
  const isValid =
    operand.kind === "variable"
      ? operand.variable.kind === "TypeVar"
      : operand.kind === "literal" || isFormAmong(operand, OPERAND_FORMS);
  if (isValid) return undefined;
  return {
    rule: "invalid-operand",
    message: `${quoted(operand)} cannot be an operand of an intersection`,
    labels: labels(operand.kind === "unknown" ? operand.reason() : "is not the type of a value"),
    help: "use a protocol, a class or a type variable; qualifiers such as `ClassVar` go around the whole intersection",
  };
}

function unresolved(missing: Type, reason: string, heir?: Type): Finding {
  const subject = heir ? `${quoted(missing)}, a base of ${quoted(heir)}` : quoted(missing);
  return {
    rule: "unresolved-operand",
    message: `cannot find ${subject}: ${reason}`,
    labels: [{ span: spanOfOperand(missing), message: "not found" }],
    help: "check the name and its import; for a third-party package, name its environment with `--python`",
  };
}

function countArguments(operand: Type, parameters: readonly TypeVariable[]): Finding | undefined {
  if (operand.args.length === 0) return undefined;
  const given = alignArguments(parameters, operand.args).length;
  const isVariadic = parameters.some(({ kind }) => kind === "TypeVarTuple");
  const required = () => parameters.filter(({ kind, limits }) => kind !== "TypeVarTuple" && !limits.default).length;
  if (given === parameters.length || (given < parameters.length && given >= required())) return undefined;
  return miscounted(operand, required(), isVariadic ? Infinity : parameters.length, given);
}

function miscounted(operand: Type, least: number, most: number, given: number): Finding {
  const name = describeHead(operand);
  const range =
    most === 0 ? "no" : least === most ? `${most}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  return {
    rule: "type-argument-count",
    message: `\`${name}\` takes ${range} type argument${most === 1 && least === 1 ? "" : "s"}, but is given ${given}`,
    labels: [
      {
        span: operand.kind === "instance" ? operand.cls.span : spanOfOperand(operand),
        message: `takes ${most === 0 ? "none" : range}`,
      },
    ],
    help: most === 0 ? "remove the brackets" : "give one argument for each type parameter",
  };
}

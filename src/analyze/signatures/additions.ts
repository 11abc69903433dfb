// Functions that return what they were given, plus something: `-> T & P`.
import { Cache } from "../../cache.ts";
import type { Module, Place } from "../../resolve/module.ts";
import type { Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames, type ClassDef } from "../../types/class.ts";
import { unionMembers } from "../../types/equality.ts";
import { isClass, isClassObject, isForm, type Type } from "../../types/model.ts";
import { readSignature, type Signature } from "../../types/signature.ts";
import { concreteOperands, operandsOf, type Conjunction } from "../meaning/conjunction.ts";
import { classAround, signatureSites } from "./binders.ts";
import { beyondBound, tighteningOf } from "./bounds.ts";
import { conjunctionOf, hasVariable, holdsConjunction } from "./occurrences.ts";

export interface Addition extends Place {
  name: string;
  owner: ClassDef | undefined;
  signature: Signature;
  decorators: string[];
  /**
   * What gains the members: the value, the instances of a class, or the argument of a type guard. A `method` gains
   * them from a decorator that returns `Callable[P, R] & Protocol`, and must still bind `self`.
   */
  target: "value" | "class" | "guard" | "method";
  conjunction: Conjunction;
  /** The variable that the lowered signature declares. */
  subject: Type;
  added: Type[];
  /** The other members of the result's union, as in `T & P | None`. */
  otherwise: Type[];
  /** The function returns a decorator, and that adds the members. */
  isFactory: boolean;
  isAwaited: boolean;
}

const additions = new Cache<Module, Statement, Addition | undefined>();

export function additionOf(place: Place): Addition | undefined {
  const { module, statement } = place;
  if (statement.kind !== "def" || !module.source.slice(statement).includes("->")) return undefined;
  return additions.get(module, statement, () => readAddition({ module, statement }));
}

/** Python calls these methods by itself, so there is no call to rewrite. */
export const isImplicit = ({ name }: Addition): boolean =>
  name.startsWith("__") && name.endsWith("__") && name !== "__call__";

export const isOnClass = ({ decorators }: Addition): boolean =>
  decorators.includes("classmethod") || decorators.includes("staticmethod");

export const isProperty = ({ decorators }: Addition): boolean => decorators.some((name) => name.endsWith("property"));

function readAddition(place: Place): Addition | undefined {
  const { module, statement } = place;
  const syntax = module.source.syntaxOf(statement);
  const declared = signatureSites(place).find(({ role }) => role === "result")?.type;
  if (syntax.kind !== "function" || !declared || !holdsConjunction(declared, module, () => true)) return undefined;

  let result = expand(declared);
  const unwrap = (matches: boolean, index: number): boolean => {
    const inner = matches ? result.args[index] : undefined;
    if (inner) result = expand(inner);
    return inner !== undefined;
  };
  const isAwaited =
    syntax.isAsync || unwrap(isClass(result, "typing.Awaitable"), 0) || unwrap(isClass(result, "typing.Coroutine"), 2);
  const isFactory = !isAwaited && unwrap(isForm(result, "Callable") && result.args[0]?.args.length === 1, 1);
  const isGuard = !isFactory && unwrap(isForm(result, "TypeGuard", "TypeIs"), 0);
  const isOfClass = !isGuard && unwrap(isClassObject(result), 0);

  const [owner, decorators] = [classAround(place), decoratorNames(place)];
  const signature = readSignature(syntax, place, owner !== undefined && !decorators.includes("staticmethod"));
  const common = { module, statement, name: syntax.name.id, owner, signature, decorators, isFactory, isAwaited };
  const gain = isGuard || isOfClass || isAwaited ? undefined : gainOfCallable(result, place);
  const found = gain ?? gainOfVariable(result, place, isGuard ? "guard" : isOfClass ? "class" : "value");
  return found && !(isFactory && found.otherwise.length > 0) ? { ...common, ...found } : undefined;
}

type Gain = Pick<Addition, "target" | "conjunction" | "subject" | "added" | "otherwise">;

function gainOfVariable(result: Type, place: Place, target: Addition["target"]): Gain | undefined {
  const members = unionMembers(result).map((member) => ({ member, conjunction: conjunctionOf(member, place.module) }));
  const [adding, ...rivals] = members.filter(({ conjunction }) => conjunction && hasVariable(conjunction));
  const conjunction = adding?.conjunction;
  if (!conjunction || rivals.length > 0 || conjunction.isGradual || (members.length > 1 && target !== "value"))
    return undefined;
  const [subject, ...moreVariables] = conjunction.variables as [Type, ...Type[]];
  if (target === "guard" && !(subject.kind === "variable" && tighteningOf(subject.variable, place)?.isErased))
    return undefined;
  const added = beyondBound([...concreteOperands(conjunction), ...moreVariables], subject, place);
  const otherwise = members.filter((entry) => entry !== adding).map(({ member }) => member);
  if (added.length === 0) return undefined;
  const isOfClass = target === "value" && added.every(isClassObject);
  return {
    target: isOfClass ? "class" : target,
    conjunction,
    subject,
    otherwise,
    added: isOfClass ? added.map(({ args }) => args[0]!) : added,
  };
}

function gainOfCallable(result: Type, { module }: Place): Gain | undefined {
  const conjunction = conjunctionOf(result, module);
  const subject = conjunction?.protocols.find((type) => isForm(type, "Callable") && type.args[0]?.kind === "variable");
  if (!conjunction || !subject || operandsOf(conjunction).length !== conjunction.protocols.length) return undefined;
  const added = conjunction.protocols.filter((type) => type !== subject);
  return added.length > 0 ? { target: "method", conjunction, subject, added, otherwise: [] } : undefined;
}

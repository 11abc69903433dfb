// Functions that return what they were given, plus something: `-> T & P`.
import { Cache } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import type { Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { decoratorNames, type ClassDef } from "../../types/class.ts";
import { standardClass } from "../../types/declarations.ts";
import { ANY, hasNoTypeVariables, instance, isClass, isClassObject, isForm, type Type } from "../../types/model.ts";
import { readSignature, type Signature } from "../../types/signature.ts";
import { COVARIANT } from "../../types/variable.ts";
import { hasSeveralOperands, operandsOf } from "../meaning/conjunction.ts";
import { isProtocol } from "../meaning/flatten.ts";
import { isFunctionType } from "../meaning/inhabited.ts";
import { isGenerator, resultSiteOf } from "./binders.ts";
import { tighteningOf } from "./bounds.ts";
import { isImplicitMethod } from "./class-variables.ts";
import { conjunctionsIn, holdsConjunction } from "./contents.ts";
import { classAround } from "./definitions.ts";
import { companionOf, mentionsOfCompanion } from "./encoding.ts";
import { gainsIn, type Gain } from "./gains.ts";
import { isJoint } from "./joint.ts";
import { conjunctionOf } from "./operands.ts";

export interface Addition extends Place, Gain {
  name: string;
  owner: ClassDef | undefined;
  signature: Signature;
  decorators: string[];
  /**
   * What gains the members: the value, the instances of a class, values `nested` in another type, or the argument of
   * a type guard. A `method` gains them from a decorator that returns `Callable[P, R] & Protocol`, and must still
   * bind `self`. A `companion` stands for the intersection already, but no argument gives it a type; a
   * `joint` result is exact as it is declared, and only better for the types of its arguments.
   */
  target: "value" | "class" | "nested" | "guard" | "method" | "companion" | "joint";
  /** This gain, and any others that are nested in the same result. */
  gains: Gain[];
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

export const isImplicit = ({ name }: Addition): boolean => isImplicitMethod(name);

export const isProperty = ({ decorators }: Addition): boolean => decorators.some((name) => name.endsWith("property"));

function readAddition(place: Place): Addition | undefined {
  const { module, statement } = place;
  const syntax = module.source.syntaxOf(statement);
  const declared = resultSiteOf(place)?.type;
  if (syntax.kind !== "function" || !declared || !holdsConjunction(declared, module, () => true)) return undefined;

  const { result, isAwaited, isFactory, isGuard } = unwrapResult(declared, place);

  const [owner, decorators] = [classAround(place), decoratorNames(place)];
  const signature = readSignature(syntax, place, owner !== undefined && !decorators.includes("staticmethod"));
  const common = { module, statement, name: syntax.name.id, owner, signature, decorators, isFactory, isAwaited };
  const ofCallable = isGuard || isAwaited ? undefined : gainOfCallable(result, place);
  if (ofCallable) return { ...common, ...ofCallable, gains: [ofCallable], target: "method" };
  const gains = gainsIn(result, place);
  const [gain] = gains;
  const unsolved = gain || isFactory || isGuard ? undefined : unsolvedCompanionIn(result, place);
  if (unsolved) return { ...common, ...unsolved, gains: [], target: "companion" };
  const joint = gain || isFactory || isGuard ? undefined : conjunctionsIn(result, module).find(isJoint);
  if (joint)
    return {
      ...common,
      conjunction: joint,
      subject: joint.variables[0]!,
      added: joint.variables.slice(1),
      otherwise: [],
      gains: [],
      target: "joint",
    };
  if (!gain) return undefined;
  const { subject, shape, otherwise } = gain;
  const isOfClass = shape && isClassObject(shape) && shape.args[0] === gain.item;
  const target = isGuard ? "guard" : !shape ? "value" : isOfClass ? "class" : "nested";
  if (
    isGuard &&
    ((shape && !isOfClass) ||
      otherwise.length > 0 ||
      subject.kind !== "variable" ||
      !tighteningOf(subject.variable, place)?.isErased)
  )
    return undefined;
  return isFactory && (otherwise.length > 0 || target === "nested") ? undefined : { ...common, ...gain, gains, target };
}

/** What callers get of a declared result, once they have awaited it, applied it as a decorator or tested it. */
export function unwrapResult(
  declared: Type,
  definition: Place,
): { result: Type } & Record<"isAwaited" | "isFactory" | "isGuard", boolean> {
  const { module, statement } = definition;
  let result = expand(declared);
  const unwrap = (matches: boolean, index: number): boolean => {
    const inner = matches ? result.args[index] : undefined;
    if (inner) result = expand(inner);
    return inner !== undefined;
  };
  const isAwaited =
    (module.source.startsWith("async", statement.start) && !isGenerator(definition)) ||
    unwrap(isClass(result, "typing.Awaitable"), 0) ||
    unwrap(isClass(result, "typing.Coroutine"), 2);
  const makesDecorator =
    isForm(result, "Callable") && result.args[0]?.args.length === 1 && !hasNoTypeVariables(result.args[1] ?? ANY);
  const isFactory = !isAwaited && unwrap(makesDecorator, 1);
  const isGuard = !isFactory && unwrap(isForm(result, "TypeGuard", "TypeIs"), 0);
  return { result: asCallersSeeIt(result, decoratorNames(definition), module), isAwaited, isFactory, isGuard };
}

const CONTEXT_MANAGERS: Record<string, string> = {
  contextmanager: "AbstractContextManager",
  asynccontextmanager: "AbstractAsyncContextManager",
};

function asCallersSeeIt(result: Type, decorators: readonly string[], user: Module): Type {
  const manager = decorators.map((name) => CONTEXT_MANAGERS[name]).find(Boolean);
  return manager ? instance(standardClass(user, "contextlib", manager), result.args.slice(0, 1)) : result;
}

function gainOfCallable(result: Type, { module }: Place): Gain | undefined {
  const conjunction = conjunctionOf(result, module);
  const subject = conjunction?.protocols.find((type) => isForm(type, "Callable") && type.args[0]?.kind === "variable");
  if (!conjunction || !subject || operandsOf(conjunction).some((type) => !isProtocol(type) && !isFunctionType(type)))
    return undefined;
  const added = conjunction.protocols.filter((type) => type !== subject);
  return hasSeveralOperands(conjunction) ? { conjunction, subject, added, otherwise: [] } : undefined;
}

/** The function's own companion, where no parameter fixes it. */
function unsolvedCompanionIn(result: Type, place: Place): Gain | undefined {
  for (const conjunction of conjunctionsIn(result, place.module)) {
    const companion = companionOf(conjunction, place);
    const mentions = companion?.binder === place.statement ? mentionsOfCompanion(companion, place.module).own : [];
    if (
      mentions.length > 0 &&
      mentions.every(
        ({ site, variance, isImplied }) => site.role === "result" || (variance === COVARIANT && !isImplied),
      )
    )
      return { conjunction, subject: conjunction.variables[0]!, added: companion!.extras, otherwise: [] };
  }
  return undefined;
}

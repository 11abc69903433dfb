// A class that stores, or gives out by itself, values of `T & P` needs a type variable that stands for them.
// If it has no other `T`, that is `T` with a tighter bound, and `Pool[Base]` means `Pool[Base & P]`.
// Otherwise it is a companion: one more parameter, so that `Shed[Base]` means `Shed[Base, Base & P]`.
import { childrenOf, type Expr } from "../../syntax/ast.ts";
import { blockEnd, type Statement } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { argumentsOf, decoratorNames, type ClassDef } from "../../types/class.ts";
import { areEqual, keyOf } from "../../types/equality.ts";
import { ownMemberNamed } from "../../types/members.ts";
import {
  form,
  hasNoTypeVariables,
  intersectionOf,
  isForm,
  someType,
  variableType,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { CONTRAVARIANT, COVARIANT, INVARIANT, type TypeVariable } from "../../types/variable.ts";
import { searchFor } from "../search/name-search.ts";
import { isBuilderStep } from "./builder-roots.ts";
import { commonExtras, isSupplied, findMentions, sitesOfVariable, type Mention } from "./mentions.ts";
import type { ImpliedArguments } from "./occurrences.ts";
import type { TypeSite } from "./type-sites.ts";

/** A generated type variable that stands for `variable & extras`. */
export interface Companion {
  variable: TypeVariable;
  extras: Type[];
  binder: Statement;
}

export const intersectionFor = ({ variable, extras }: Companion): Type =>
  form("Intersection", [variableType(variable), ...extras]);

export interface ClassVariables {
  /** What each tightened parameter's bound gains. */
  tightened: ReadonlyMap<TypeVariable, Type[]>;
  /** In the order in which they follow the class's own parameters. */
  companions: readonly Companion[];
}

const UNCHANGED: ClassVariables = { tightened: new Map(), companions: [] };

const known = new WeakMap<ClassDef, ClassVariables>();
const inProgress: ClassDef[] = [];
/** The lowest index in `inProgress` that the class being worked out has led back to. */
let reached = Infinity;

export function classVariablesOf(cls: ClassDef): ClassVariables {
  if (cls.module.origin !== "project" || cls.functional || cls.parameters.length === 0) return UNCHANGED;
  const result = known.get(cls);
  if (result) return result;
  if (inProgress.includes(cls)) {
    reached = Math.min(reached, inProgress.indexOf(cls));
    return UNCHANGED;
  }
  const [outer, depth] = [reached, inProgress.push(cls) - 1];
  reached = Infinity;
  try {
    const variables = readVariables(cls);
    if (reached >= depth) known.set(cls, variables);
    return variables;
  } finally {
    inProgress.pop();
    reached = Math.min(outer, reached >= depth ? Infinity : reached);
  }
}

export const changesArguments = (cls: ClassDef): boolean => classVariablesOf(cls) !== UNCHANGED;

function readVariables(cls: ClassDef): ClassVariables {
  const { statement } = cls.binding;
  const tightened = new Map<TypeVariable, Type[]>();
  const companions: Companion[] = [];
  for (const variable of cls.parameters) {
    if (variable.kind !== "TypeVar" || variable.limits.constraints) continue;
    const all = findMentions(sitesOfVariable(variable, cls.binding), variable, IMPLIED_ARGUMENTS);
    if (all.every(({ extras }) => extras.length === 0) || all.some(isBuilderStep)) continue;
    const mentions = all.filter((mention) => !isOwnArgument(mention, cls) && !isReceiver(mention.site));
    const stored = mentions.filter((mention) => needsVariable(mention, cls));
    const extras = variable.limits.default ? [] : extrasOfBound(mentions, stored, cls);
    if (extras.length > 0) tightened.set(variable, extras);
    const isPromised = (extra: Type) => extras.some((promised) => areEqual(promised, extra));
    if (canHaveCompanions(cls))
      companions.push(
        ...companionsFor(
          variable,
          stored.filter((mention) => !mention.extras.every(isPromised)),
          statement,
        ),
      );
  }
  return tightened.size > 0 || companions.length > 0 ? { tightened, companions } : UNCHANGED;
}

function extrasOfBound(mentions: Mention[], stored: Mention[], cls: ClassDef): Type[] {
  const supplied = mentions.filter((mention) => isSupplied(mention, cls.binding.statement));
  const isConstructed = supplied.some(({ site, extras }) => extras.length > 0 && nameOf(site) === "__init__");
  // Without a companion, a plain `T` that only goes out counts as a `P`. That is sound, unless the class is a protocol.
  const goesByInputs = supplied.length > 0 && !cls.isProtocol && (stored.length === 0 || !canHaveCompanions(cls));
  const extras = commonExtras(goesByInputs ? supplied : mentions);
  return stored.length > 0 || isConstructed ? extras : [];
}

const nameOf = ({ module, statement }: TypeSite): string => module.source.definedName(statement) ?? "";

/** `Generic[T]`, and the class's own name with `T`, say nothing of its values. */
const isOwnArgument = ({ holder, variable }: Mention, cls: ClassDef): boolean =>
  isForm(holder?.type, "Generic", "Protocol") ||
  (holder?.type.kind === "instance" &&
    holder.type.cls === cls &&
    variable.kind === "variable" &&
    cls.parameters[holder.index] === variable.variable);

export const isReceiver = ({ parameter }: TypeSite): boolean => parameter?.name === "self" || parameter?.name === "cls";

/** Only a result that callers merely read does without a variable; in a library, also one that they fill, and a parameter. */
function needsVariable({ site, extras, variance, isImplied }: Mention, cls: ClassDef): boolean {
  if (extras.length === 0 || !extras.every(hasNoTypeVariables)) return false;
  if (isImplied || site.role === "attribute" || site.role === "base") return true;
  if (site.module.scopeAround(site.statement) !== cls.body) return false;
  if (site.role === "result" && (variance === CONTRAVARIANT || isImplicitMethod(nameOf(site)))) return true;
  if (cls.module.loader.settings.library) return false;
  if (site.role !== "parameter") return site.role === "result" && variance === INVARIANT;
  // Checkers infer the class's own variable from a constructor's parameters, which a companion there would prevent.
  const isConstructor = ["__init__", "__new__"].includes(nameOf(site)) || decoratorNames(site).includes("classmethod");
  return !isConstructor || variance !== COVARIANT || isKeptInAttribute(site, cls);
}

/** `self.item = item`, without an annotation. An attribute that holds one of several types is narrowed before it is used. */
function isKeptInAttribute({ module, statement, parameter, type }: TypeSite, cls: ClassDef): boolean {
  const isChoice = someType(
    type,
    (part) => isForm(part, "Union") && part.args.filter((member) => !isForm(member, "None")).length > 1,
  );
  const mentioning = searchFor(parameter!.name).statementsIn(module.source, {
    start: statement.end,
    end: blockEnd(statement),
  });
  const declares = (inner: Statement) => {
    const syntax = module.source.syntaxOf(inner);
    if (syntax.kind !== "assignment" || syntax.annotation || !syntax.value) return false;
    const [whole] = syntax.targets as [Expr];
    // One that is only assigned beside others, as in `self.a, self.b = a, b`, is no known member.
    const isFirst = (target: Expr) =>
      target.kind === "attribute" &&
      (target === whole
        ? ownMemberNamed(cls, target.name)?.span?.start === inner.start
        : !ownMemberNamed(cls, target.name));
    return (
      (whole.kind === "tuple" ? whole.items : [whole]).some(isFirst) && holdsParameter(syntax.value, parameter!.name)
    );
  };
  return !isChoice && mentioning.some(declares);
}

/** The parameter itself, or a container that is made of it. */
const holdsParameter = (expr: Expr, name: string): boolean =>
  expr.kind === "name"
    ? expr.id === name
    : expr.kind !== "attribute" && childrenOf(expr).some((part) => holdsParameter(part, name));

/** Python calls these methods by itself, so there is no call to rewrite. */
export const isImplicitMethod = (name: string): boolean =>
  name.startsWith("__") && name.endsWith("__") && name !== "__call__";

/** A class that lowering can give a member of its own, by which a protocol knows its instances. */
export const canBeMarked = (type: Type): type is Instance =>
  type.kind === "instance" &&
  type.cls.module.origin === "project" &&
  !type.cls.functional &&
  !type.cls.isTypedDict &&
  !type.cls.isNamedTuple &&
  !type.cls.isProtocol;

/** A library's users would not pass the argument. */
function canHaveCompanions(cls: ClassDef): boolean {
  const isPlain =
    cls.parameters.every(({ kind }) => kind === "TypeVar") && !cls.isProtocol && !cls.isTypedDict && !cls.isNamedTuple;
  return isPlain && !cls.module.loader.settings.library;
}

export function companionsFor(variable: TypeVariable, mentions: readonly Mention[], binder: Statement): Companion[] {
  const distinct = new Map(mentions.map(({ extras }) => [keyOf(intersectionOf(extras)), extras]));
  return [...distinct.values()].map((extras) => ({ variable, extras, binder }));
}

const implied = new WeakSet<Type>();
const argumentLists = new WeakMap<Type, Type[]>();

export const isImpliedArgument = (type: Type): boolean => implied.has(type);

export const IMPLIED_ARGUMENTS: ImpliedArguments = { of: impliedArgumentsOf, has: isImpliedArgument };

/** The arguments that a class really gets where it is written with these; undefined if they are the same. */
export function impliedArgumentsOf(type: Type): Type[] | undefined {
  if (type.kind !== "instance" || type.args.length === 0 || !changesArguments(type.cls)) return undefined;
  if (!argumentLists.has(type)) {
    const { tightened, companions } = classVariablesOf(type.cls);
    const given = argumentsOf(type);
    const withExtras = (argument: Type, extras: readonly Type[] = []): Type => {
      if (extras.length === 0 || isForm(expand(argument), "Any")) return argument;
      const intersection = form("Intersection", [argument, ...extras]);
      implied.add(intersection);
      return intersection;
    };
    const own = [...given].map(([parameter, argument]) => withExtras(argument, tightened.get(parameter)));
    argumentLists.set(type, [
      ...own,
      ...companions.map(({ variable, extras }) =>
        withExtras(given.get(variable)!, [...(tightened.get(variable) ?? []), ...extras]),
      ),
    ]);
  }
  return argumentLists.get(type);
}

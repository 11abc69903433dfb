import { Cache } from "../memo.ts";
import { spanIn, type Module, type ModuleSpan, type Place } from "../resolve/module.ts";
import { qualifiedName, resolve, specialName } from "../resolve/names.ts";
import { idOf } from "../resolve/addresses.ts";
import type { Binding, Scope } from "../resolve/scope.ts";
import { dottedName, keywordArgument, positionalArguments, type Argument, type Call } from "../syntax/ast.ts";
import { decoratorsOf, type Statement } from "../syntax/statement.ts";
import { expand } from "./alias.ts";
import { builtinInstance, typeParametersOf } from "./declarations.ts";
import { evaluate } from "./evaluate.ts";
import { linearize } from "./linearize.ts";
import { fieldTypesOf } from "./members.ts";
import type { Instance, Type } from "./model.ts";
import { ANY, instance, isClass, isForm, isIntersection, unionOf, variablesIn, withArgs } from "./model.ts";
import { asArgument, bindArguments, substitute, type Substitution } from "./substitute.ts";
import { allItems, isTuple, itemsOf, withItems } from "./tuples.ts";
import type { TypeVariable } from "./variable.ts";

interface Header {
  parameters: readonly TypeVariable[];
  bases: Instance[];
  /** The bases that are no classes: `Protocol`, `Generic`, `TypedDict`, and what could not be resolved. */
  others: Type[];
  isProtocol: boolean;
  declaresTypedDict: boolean;
}

export class ClassDef {
  /** The names of the classes around it, then its own. */
  readonly path: readonly string[];
  readonly qualifiedName: string;
  private knownId: string | undefined;
  private knownHeader: Header | undefined;
  private linearized: readonly Instance[] | undefined;

  constructor(
    readonly binding: Binding,
    /** For a class made by a call, such as `NewType("Id", int)`. */
    readonly functional?: { factory: string; call: Call },
  ) {
    const names = [binding.name];
    for (let { scope } = binding; scope.kind === "class"; scope = scope.parent!)
      names.unshift(binding.module.source.definedName(scope.owner)!);
    this.path = names;
    this.qualifiedName = `${binding.module.name}.${this.path.join(".")}`;
  }

  /** The same in every run. */
  get id(): string {
    return (this.knownId ??= idOf(this.binding));
  }

  get name(): string {
    return this.binding.name;
  }

  get module(): Module {
    return this.binding.module;
  }

  get body(): Scope | undefined {
    return this.functional ? undefined : this.module.scopeIn(this.binding.statement);
  }

  get span(): ModuleSpan {
    return spanIn(this.module, this.binding.statement);
  }

  /** The function in which it is defined, out of which it cannot be named. */
  get enclosingFunction(): Scope | undefined {
    return this.binding.scope.chain.find((scope) => scope.kind === "function");
  }

  get parameters(): readonly TypeVariable[] {
    return this.header.parameters;
  }

  /** Its instances as its own body sees them, with its parameters for arguments. */
  get ownType(): Instance {
    return instance(this, this.parameters.map(asArgument));
  }

  get bases(): readonly Instance[] {
    return this.header.bases;
  }

  get isProtocol(): boolean {
    return this.header.isProtocol;
  }

  get isTypedDict(): boolean {
    return this.ancestors.some(({ cls }) => cls.header.declaresTypedDict);
  }

  get isNamedTuple(): boolean {
    return this.header.others.some((base) => isForm(base, "NamedTuple"));
  }

  get isEnum(): boolean {
    return this.inherits(({ qualifiedName }) => qualifiedName === "enum.Enum");
  }

  /** A base of it or of an ancestor that is `Any` or could not be resolved. */
  get unknownBase(): Type | undefined {
    for (const { cls } of this.ancestors)
      for (const base of cls.header.others) if (base.kind !== "form" || base.name === "Any") return base;
    return undefined;
  }

  get decorators(): string[] {
    return decoratorNames(this.binding);
  }

  get arguments(): Argument[] {
    const syntax = this.module.source.syntaxOf(this.binding.statement);
    return this.functional?.call.args.slice(1) ?? (syntax.kind === "class" ? syntax.args : []);
  }

  get metaclass(): Type | undefined {
    for (const { cls } of this.ancestors) {
      const expr = keywordArgument(cls.arguments, "metaclass");
      if (expr) return expand(evaluate(expr, cls.binding));
    }
    return undefined;
  }

  /** Itself, then its ancestors in method order, in terms of its own parameters. `object` is left out. */
  get ancestors(): readonly Instance[] {
    return this.linearized ?? this.findAncestors();
  }

  inherits(test: (cls: ClassDef) => boolean): boolean {
    return this.ancestors.some(({ cls }) => test(cls));
  }

  isSubclassOf(other: ClassDef): boolean {
    return this.ancestors.some(({ cls }) => cls === other);
  }

  private findAncestors(): readonly Instance[] {
    const own = this.ownType;
    // Set early, so that a class that inherits from itself ends.
    this.linearized = [own];
    const lines = this.bases.map(ancestorsOf);
    return (this.linearized = [own, ...(linearize(lines) ?? lines.flat()).filter(({ cls }) => cls !== this)]);
  }

  private get header(): Header {
    return this.knownHeader ?? this.readHeader();
  }

  private readHeader(): Header {
    const isFunctionalDict = this.functional?.factory === "TypedDict";
    this.knownHeader = {
      parameters: [],
      bases: [],
      others: [],
      isProtocol: false,
      declaresTypedDict: isFunctionalDict,
    };
    const hasBases = !this.functional || this.functional.factory === "NewType";
    const written = hasBases ? positionalArguments(this.arguments).map((expr) => evaluate(expr, this.binding)) : [];
    const all = written.flatMap((base) => baseOperands(base, 0)).filter((base) => !isClass(base, "builtins.object"));
    if (this.functional?.factory === "NamedTuple" || all.some((base) => isForm(base, "NamedTuple")))
      all.push(withItems(builtinInstance(this.module, "tuple"), { first: fieldTypesOf(this), last: [] }));
    const listed = all.find((base) => isForm(base, "Generic", "Protocol") && base.args.length > 0);
    const declared = typeParametersOf(this.binding);
    return (this.knownHeader = {
      parameters: declared.length > 0 ? declared : variablesIn(listed ? [listed] : written),
      bases: all.filter((base) => base.kind === "instance"),
      others: all.filter((base) => base.kind !== "instance"),
      isProtocol: all.some((base) => isForm(base, "Protocol")),
      declaresTypedDict: isFunctionalDict || all.some((base) => isForm(base, "TypedDict")),
    });
  }
}

const MAX_BASE_NESTING = 16;

function baseOperands(base: Type, depth: number): Type[] {
  const type = expand(base);
  return isIntersection(type) && depth < MAX_BASE_NESTING
    ? type.args.flatMap((part) => baseOperands(part, depth + 1))
    : [type];
}

/** The one parameter of `tuple` stands for all its items. */
export function argumentsOf(type: Instance): Substitution {
  if (!isTuple(type)) return bindArguments(type.cls.parameters, type.args);
  const items = itemsOf(type);
  return bindArguments(type.cls.parameters, [items ? unionOf(allItems(items)) : ANY]);
}

export function ancestorsOf(type: Instance): Instance[] {
  const ancestors = type.cls.ancestors.slice();
  ancestors[0] = type;
  if (type.cls.parameters.length === 0) return ancestors;
  const substitution = argumentsOf(type);
  return ancestors.map((ancestor) => (ancestor === type ? type : applied(ancestor, substitution)));
}

const applied = (ancestor: Instance, substitution: Substitution): Instance =>
  withArgs(
    ancestor,
    ancestor.args.map((part) => substitute(part, substitution)),
  );

/** A type as one of its ancestors, with that ancestor's arguments. */
export function viewAs(type: Instance, ancestor: ClassDef): Instance | undefined {
  if (type.cls === ancestor) return type;
  const view = type.cls.ancestors.find(({ cls }) => cls === ancestor);
  return view && view.args.length > 0 ? applied(view, argumentsOf(type)) : view;
}

const decoratorLists = new Cache<Module, Statement, string[]>();

/** The names under which the decorators of a definition were defined, without their modules. */
export const decoratorNames = (place: Place): string[] =>
  decoratorLists.get(place.module, place.statement, () => readDecoratorNames(place));

function readDecoratorNames({ module, statement }: Place): string[] {
  return decoratorsOf(statement).map((decorator) => {
    const expr = module.source.expressionOf(decorator);
    const callee = expr?.kind === "call" ? expr.callee : expr;
    const meaning = callee && resolve(callee, { module, statement: decorator });
    const name = meaning && (specialName(meaning) ?? qualifiedName(meaning) ?? dottedName(callee)?.at(-1));
    return name?.split(".").at(-1) ?? module.source.slice(decorator);
  });
}

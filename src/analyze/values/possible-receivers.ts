// Whether a checker could take a value for an instance of some class, where its type is not evident. It could only if
// a declaration that the value comes from names the class. A call that merely shares a method's name is left alone.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { childrenOf, dottedName, valuesOf, type Attribute, type Expr } from "../../syntax/ast.ts";
import { statementsIn, type Statement } from "../../syntax/statement.ts";
import type { AliasDef } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { unionMembers } from "../../types/equality.ts";
import { evaluate } from "../../types/evaluate.ts";
import { definitionOf, membersOf } from "../../types/members.ts";
import { isForm, type Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { isSolved, nominalOperands } from "../inference/arguments.ts";
import { mayBeNarrowed, narrowingsOf } from "../inference/class-tests.ts";
import { typeOf } from "../inference/infer.ts";
import { instanceOf, memberOfType } from "../inference/members.ts";
import { binderOfLocal, declaredTypeOf } from "../inference/variable-types.ts";
import type { ProjectIndex } from "../project/project-index.ts";
import type { Addition } from "../signatures/additions.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";

/** The adding methods of that name, of those classes that the receiver may be an instance of. */
export function methodsOfReceiver(receiver: Expr, name: string, place: Place, project: ProjectIndex): Addition[] {
  const { module } = place;
  const methods = project.methodsNamed(name);
  if (methods.length === 0) return [];
  const type = typeOf(receiver, place);
  const known = (type ? unionMembers(type) : []).flatMap((one) => nominalOperands(instanceOf(one, module), module));
  const mustSearch = !type || mayBeNarrowed(receiver, place);
  const mayBeAmong = (search: Search) =>
    known.some((one) => search.isWanted(one)) ||
    (mustSearch && search.finds(() => (type ? search.inNarrowings(receiver, place) : search.inValue(receiver, place))));
  // One search rules out many classes at once, and mostly all.
  const among = (start: number, end: number): Addition[] => {
    const make = () => new Search(new Set(methods.slice(start, end).map(({ owner }) => owner!)), project);
    if (!project.share(`receivers ${name} ${start} ${end}`, make, mayBeAmong)) return [];
    const middle = (start + end) >> 1;
    return middle === start ? [methods[start]!] : [...among(start, middle), ...among(middle, end)];
  };
  return among(0, methods.length).filter((method) => project.ask.dependsOn(module.file, method.module.file));
}

type Visited = Expr | Statement | ClassDef | AliasDef | TypeVariable | string;

/** Looks for some classes in all that a value may be, hold or give. */
class Search {
  /** What the current search has visited. */
  private readonly seen = new Set<Visited>();
  /** What earlier searches visited without finding one, so that a project is searched only once. */
  private readonly ruledOut = new Set<Visited>();

  constructor(
    private readonly classes: ReadonlySet<ClassDef>,
    private readonly project: ProjectIndex,
  ) {}

  isWanted(type: Type): boolean {
    return type.kind === "instance" && type.cls.inherits((ancestor) => this.classes.has(ancestor));
  }

  finds(search: () => boolean): boolean {
    this.seen.clear();
    const isFound = search();
    if (!isFound) for (const item of this.seen) this.ruledOut.add(item);
    return isFound;
  }

  inValue(expr: Expr, place: Place): boolean {
    if (!this.isNew(expr)) return false;
    if (this.inNarrowings(expr, place)) return true;
    const type = typeOf(expr, place);
    if (type && isSolved(type)) return this.inType(type);
    const binder = expr.kind === "name" ? binderOfLocal(expr, place) : undefined;
    if (binder?.kind === "comprehension") return binder.loops.some(({ iterable }) => this.inValue(iterable, place));
    // A lambda's parameter gets its type from the call that the lambda is given to.
    if (binder) return this.inValue(surroundingsAt(place).parentOf(binder) ?? binder, place);
    const meaning = resolve(expr, place);
    if (meaning.kind === "definition") {
      const { scope, name } = meaning.binding;
      return scope.bindingsOf(name).some((binding) => this.inBinding(binding));
    }
    if (expr.kind === "attribute" && meaning.kind === "value" && this.inMember(expr, place)) return true;
    return childrenOf(expr).some((child) => this.inValue(child, place));
  }

  inNarrowings(expr: Expr, place: Place): boolean {
    const { module } = place;
    return narrowingsOf(expr, place).some((statement) =>
      surroundingsAt({ module, statement }).expressions.some(
        (part) => dottedName(part) && this.inType(evaluate(part, { module, statement })),
      ),
    );
  }

  private isNew(item: Visited): boolean {
    return !this.ruledOut.has(item) && !this.seen.has(item) && Boolean(this.seen.add(item));
  }

  private inMember({ object, name }: Attribute, place: Place): boolean {
    const holder = typeOf(object, place);
    const member = holder && memberOfType(holder, name, place.module);
    if (member) return this.inDeclaration(definitionOf(member));
    // Only a module that can know of a class can hold one. For many classes, asking that costs more than it saves.
    const [first, second] = this.classes;
    const places = () => this.project.membersNamed(name, second ? undefined : first!.module);
    return this.isNew(name) && places().some((one) => this.inDeclaration(one));
  }

  private inBinding(binding: Binding): boolean {
    const declared = declaredTypeOf(binding);
    if (declared && !isForm(declared, "Final")) return this.inType(declared);
    return binding.kind !== "parameter" && this.inDeclaration(binding);
  }

  private inDeclaration(place: Place | undefined): boolean {
    if (!place || !this.isNew(place.statement)) return false;
    const { module, statement } = place;
    const declared = typeSitesIn(place).find(({ isAnnotation, parameter }) => isAnnotation && !parameter);
    if (declared && !isForm(declared.type, "Final")) return this.inType(declared.type);
    // pyright infers what a function returns.
    if (statement.kind === "def")
      return statementsIn(statement).some(
        (inner) =>
          /^(?:return|yield)\b/.test(module.source.slice(inner)) && this.inDeclaration({ module, statement: inner }),
      );
    const syntax = module.source.syntaxOf(statement.kind === "case" ? statement.parent! : statement);
    const isValue = (expr: Expr) => !("targets" in syntax && syntax.targets.includes(expr));
    const from = { module, statement: statement.kind === "case" ? statement.parent! : statement };
    const isInPattern = () =>
      surroundingsAt(place).expressions.some((part) => dottedName(part) && this.inType(evaluate(part, place)));
    return (
      valuesOf(syntax).some((expr) => isValue(expr) && this.inValue(expr, from)) ||
      (statement.kind === "case" && isInPattern())
    );
  }

  private inType(type: Type): boolean {
    if (type.args.some((part) => this.inType(part))) return true;
    if (type.kind === "alias") return this.isNew(type.alias) && this.inType(type.alias.target);
    if (type.kind === "variable") {
      const { bound, constraints = [] } = type.variable.limits;
      return this.isNew(type.variable) && [bound ?? [], constraints].flat().some((limit) => this.inType(limit));
    }
    if (type.kind !== "instance" || type.cls.module.origin === "stdlib") return false;
    if (this.isWanted(type)) return true;
    if (!this.isNew(type.cls)) return false;
    // Python calls these without their being named, as in a loop or a subscript.
    const implicit = [...membersOf(type).values()].filter(
      ({ name, owner }) => name.endsWith("__") && owner?.module.origin === "project",
    );
    return (
      type.cls.bases.some((base) => this.inType(base)) ||
      implicit.some((member) => this.inDeclaration(definitionOf(member)))
    );
  }
}

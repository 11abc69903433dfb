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
import { typeSitesIn } from "../signatures/type-sites.ts";

export function mayBeInstance(expr: Expr, place: Place, cls: ClassDef, project: ProjectIndex): boolean {
  if (!project.ask.dependsOn(place.module.file, cls.module.file)) return false;
  const type = typeOf(expr, place);
  const finds = (look: (search: Search) => boolean) =>
    project.share(
      `receivers ${cls.id}`,
      () => new Search(cls, project),
      (search) => search.finds(look),
    );
  if (!type) return finds((search) => search.inValue(expr, place));
  const isOne = (member: Type) =>
    nominalOperands(instanceOf(member, place.module), place.module).some(
      (one) => one.kind === "instance" && one.cls.isSubclassOf(cls),
    );
  return (
    unionMembers(type).some(isOne) ||
    (mayBeNarrowed(expr, place) && finds((search) => search.inNarrowings(expr, place)))
  );
}

type Visited = Expr | Statement | ClassDef | AliasDef | TypeVariable | string;

/** Looks for the class in all that a value may be, hold or give. */
class Search {
  /** What the current search has visited. */
  private readonly seen = new Set<Visited>();
  /** What earlier searches visited without finding the class, so that a project is searched only once. */
  private readonly ruledOut = new Set<Visited>();

  constructor(
    private readonly cls: ClassDef,
    private readonly project: ProjectIndex,
  ) {}

  finds(look: (search: Search) => boolean): boolean {
    this.seen.clear();
    const isFound = look(this);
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
    return this.isNew(name) && this.project.membersNamed(name, this.cls.module).some((one) => this.inDeclaration(one));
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
    if (type.cls.isSubclassOf(this.cls)) return true;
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

// Which statements bind a name in a scope. A statement is parsed only when a name that it mentions is asked for.
import type { ImportedName, Parameter, TypeParameter } from "../syntax/ast.ts";
import { identifier } from "../syntax/identifiers.ts";
import { statementsIn, type Statement } from "../syntax/statement.ts";
import type { Module, Place } from "./module.ts";
import {
  deletedBy,
  evidentParameters,
  evidentTargets,
  keywordAffectingNames,
  possibleTargets,
  targetsOf,
  wordsIn,
} from "./targets.ts";

interface BindingBase extends Place {
  name: string;
  scope: Scope;
}

export type Binding = BindingBase &
  (
    | { kind: "class" | "function" | "assignment" | "alias" | "other" }
    | { kind: "import"; from: string | undefined; imported: ImportedName }
    | { kind: "parameter"; parameter: () => Parameter | undefined }
    | { kind: "typeParameter"; parameter: TypeParameter }
  );

const TYPE_PARAMETERS = /(?:async[\s\\]+)?(?:def|class|type)[\s\\]+[\w\u0080-\uffff]+[\s\\]*\[/y;

export class Scope {
  readonly kind: "module" | "class" | "function";
  private index: Map<string, Statement[]> | undefined;
  private readonly stars: Statement[] = [];
  private readonly deletions: Statement[] = [];
  private readonly declared = new Map<string, string>();
  private readonly bindings = new Map<string, Binding[]>();
  private readonly typeParameters = new Map<Statement, Binding[]>();

  constructor(
    readonly module: Module,
    readonly owner: Statement,
  ) {
    this.kind = owner.kind === "def" ? "function" : owner.kind === "class" ? "class" : "module";
  }

  get parent(): Scope | undefined {
    return this.kind === "module" ? undefined : this.module.scopeAround(this.owner);
  }

  /** This scope and those around it, innermost first. */
  get chain(): Scope[] {
    return [this, ...(this.parent?.chain ?? [])];
  }

  /** Every name that may be bound in a class. */
  get candidates(): string[] {
    if (this.kind === "module") throw new Error("a module's interface holds only the names that were asked for");
    return [...this.mentions().keys()];
  }

  get starImports(): Statement[] {
    this.mentions();
    return this.stars;
  }

  /** `global` or `nonlocal`, if the scope declares the name so. */
  declarationOf(name: string): string | undefined {
    this.mentionsOf(name);
    return this.declared.get(name);
  }

  /** The `del` statements that unbind a name. */
  deletionsOf(name: string): Statement[] {
    const { source } = this.module;
    this.mentionsOf(name);
    return this.deletions.filter(
      (statement) =>
        identifier(source.slice(statement)).includes(name) && deletedBy(source.syntaxOf(statement)).includes(name),
    );
  }

  /** In source order. */
  bindingsOf(name: string): Binding[] {
    let bindings = this.bindings.get(name);
    if (!bindings) {
      bindings = this.parameterNamed(name);
      for (const statement of this.mentionsOf(name)) bindings.push(...this.bind(name, statement));
      this.bindings.set(name, bindings);
    }
    return bindings;
  }

  /** The PEP 695 parameters of a definition that stands in this scope. */
  typeParametersOf(statement: Statement): readonly Binding[] {
    let bindings = this.typeParameters.get(statement);
    if (!bindings) {
      const { source } = this.module;
      const syntax =
        statement.kind !== "module" && source.hasAt(TYPE_PARAMETERS, statement.start) && source.syntaxOf(statement);
      const parameters = syntax && "typeParameters" in syntax ? syntax.typeParameters : [];
      bindings = parameters.map((parameter) => ({
        ...this.base(parameter.name, statement),
        kind: "typeParameter",
        parameter,
      }));
      this.typeParameters.set(statement, bindings);
    }
    return bindings;
  }

  private base(name: string, statement: Statement): BindingBase {
    return { name, statement, module: this.module, scope: this };
  }

  private parameterNamed(name: string): Binding[] {
    if (this.kind !== "function") return [];
    const { source } = this.module;
    const parameter = () => {
      const syntax = source.syntaxOf(this.owner);
      return syntax.kind === "function" ? syntax.parameters.find((candidate) => candidate.name === name) : undefined;
    };
    const isParameter =
      evidentParameters(source, this.owner)?.includes(name) ??
      (wordsIn(identifier(source.slice(this.owner))).includes(name, 2) && parameter());
    return isParameter
      ? [{ kind: "parameter", name, statement: this.owner, module: this.module, scope: this, parameter }]
      : [];
  }

  private mentionsOf(name: string): Statement[] {
    if (this.kind === "module") this.module.askedNames?.add(name);
    return this.mentions().get(name) ?? [];
  }

  private mentions(): Map<string, Statement[]> {
    if (this.index) return this.index;
    const index = (this.index = new Map<string, Statement[]>());
    const { source } = this.module;
    for (const statement of statementsIn(this.owner)) {
      const keyword = keywordAffectingNames(source, statement);
      if (keyword === "*") this.stars.push(statement);
      else if (keyword === "del") this.deletions.push(statement);
      else if (keyword) for (const name of wordsIn(source.slice(statement)).slice(1)) this.declared.set(name, keyword);
      for (const name of possibleTargets(source, statement)) {
        const statements = index.get(name);
        if (!statements) index.set(name, [statement]);
        else if (statements.at(-1) !== statement) statements.push(statement);
      }
    }
    return index;
  }

  private bind(name: string, statement: Statement): Binding[] {
    const { module } = this;
    const { source } = module;
    if (statement.kind === "class" || statement.kind === "def") {
      const kind = statement.kind === "def" ? "function" : "class";
      return [{ kind, name, statement, module, scope: this }];
    }
    const evident = evidentTargets(source, statement);
    if (evident) return [{ kind: evident.isSingle ? "assignment" : "other", name, statement, module, scope: this }];
    const base = this.base(name, statement);
    const syntax = source.syntaxOf(statement);
    if (syntax.kind === "alias") return syntax.name.id === name ? [{ ...base, kind: "alias" }] : [];
    if (syntax.kind !== "import")
      return targetsOf(syntax, statement).includes(name) ? [{ ...base, kind: "other" }] : [];
    const matching = syntax.names.filter((imported) => boundName(imported) === name);
    return matching.map((imported) => ({
      kind: "import",
      name,
      statement,
      module,
      scope: this,
      from: syntax.from,
      imported,
    }));
  }
}

export const boundName = (imported: ImportedName): string => imported.alias ?? imported.name.split(".")[0]!;

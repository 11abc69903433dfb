// All that the lowering of one module can ask of the rest of the project. Each question is a query with a plain answer,
// so a module is lowered again exactly when an answer that it got has changed.
import { bindingAt } from "../../resolve/addresses.ts";
import type { Loader } from "../../resolve/loader.ts";
import type { Module, Place } from "../../resolve/module.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import type { Type } from "../../types/model.ts";
import { statementsMentioning } from "../search/name-index.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import { additionOf, type Addition } from "../signatures/additions.ts";
import type { Builder, Builders } from "../signatures/builders.ts";
import { builderFrom } from "./builder-plans.ts";
import { classAt } from "./class-facts.ts";
import { declarationsOfMember } from "./member-search.ts";
import { defineQuestions, type NameList, type Questions } from "./questions.ts";
import { statementsToRead } from "./relevant-statements.ts";
import { kindOf } from "./sharing.ts";

/** Some of the names that the project gives to definitions. */
export interface KnownNames {
  isEmpty(): boolean;
  has(name: string): boolean;
  /** In source order. */
  statementsIn(module: Module): readonly Statement[];
}

export class ProjectIndex {
  readonly markers = this.names("markers");
  /** The names whose uses may need a change: those of the next two, and of some destinations. */
  readonly trackedNames = this.names("trackedNames");
  /** Aliases and classes that lead to an intersection, and what holds an instance whose call adds members. */
  readonly typeNames = this.names("typeNames");
  /** Adding functions, and those instances with their classes. */
  readonly addingNames = this.names("addingNames");
  readonly builders: Builders = { isEmpty: () => !this.ask.hasBuilders(), of: (type) => this.buildersOf(type) };
  readonly ask: Questions;
  private readonly loader: Loader;
  private readonly shared = new Map<string, unknown>();

  constructor(files: ProjectFiles) {
    this.loader = files.loader;
    this.ask = defineQuestions(files);
  }

  /** Uses state that is made once for all modules. Each user depends on all that `make` and any `use` have read. */
  share<State, Value>(key: string, make: () => State, use: (state: State) => Value): Value {
    return this.loader.memory.queries.share(key, () => {
      if (!this.shared.has(key)) this.shared.set(key, make());
      return use(this.shared.get(key) as State);
    });
  }

  /** The same for a value that is only read. */
  private once<Value>(key: string, make: () => Value): Value {
    return this.share(key, make, (value) => value);
  }

  /** Those that may change; none in a file that could not be scanned. */
  statementsOf(module: Module): readonly Statement[] {
    return this.statementsWith("trackedNames", module);
  }

  /** Those of them that may hold an intersection, or a type that leads to one. */
  typedStatementsOf(module: Module): readonly Statement[] {
    return this.statementsWith("typeNames", module);
  }

  /** Whether the type's class gets a member by which a protocol can ask for it. */
  isMarked(type: Type): boolean {
    return type.kind === "instance" && type.cls.module.origin === "project" && this.ask.isMarked(type.cls.id);
  }

  markedClassesIn({ file }: Module): ClassDef[] {
    return this.ask.markedClassesIn(file).map((address) => classAt(address, this.loader));
  }

  /** The builders and their subclasses. */
  builderClassesIn({ file }: Module): ClassDef[] {
    return this.ask.builderClassesIn(file).map((address) => classAt(address, this.loader));
  }

  /** Whether several modules write such an intersection, and checkers must see one class for it. */
  isShared(operands: readonly Type[]): boolean {
    return this.ask.sharesAnyKind() && this.ask.isSharedKind(kindOf(operands));
  }

  /** Whether generated code may add such an import. */
  mayImport(importer: Module, target: Module): boolean {
    return target.origin === "stdlib" || this.ask.mayImport(importer.file, target.file);
  }

  /** The adding methods of that name. */
  methodsNamed(name: string): readonly Addition[] {
    const read = () => this.ask.methodsNamed(name).map((address) => additionOf(bindingAt(address, this.loader))!);
    return this.once(`methods ${name}`, read);
  }

  subclassesOf({ id, name }: ClassDef): readonly ClassDef[] {
    const read = () => this.ask.subclassesOf(id, name).map((address) => classAt(address, this.loader));
    return this.once(`subclasses ${id}`, read);
  }

  /** The statements that declare a member of this name, in modules that can know of `holder` if that is given. */
  membersNamed(name: string, holder?: Module): readonly Place[] {
    const read = () =>
      this.ask
        .holdersOfMember(name, holder?.file ?? null)
        .flatMap(([file, holders]) => declarationsOfMember(name, this.loader.moduleAt(file), holders));
    return this.once(`members ${name} ${holder?.file}`, read);
  }

  private buildersOf(type: Type): Builder[] {
    if (type.kind !== "instance" || this.builders.isEmpty()) return [];
    const keys = type.cls.ancestors.flatMap(({ cls }) =>
      cls.module.origin === "stdlib" ? [] : this.ask.buildersWithRoot(cls.id),
    );
    return keys.map((key) => this.once(`builder ${key}`, () => builderFrom(this.ask.builder(key)!, this.loader)));
  }

  private names(list: NameList): KnownNames {
    return {
      isEmpty: () => !this.ask.knowsAnyName(list),
      has: (name) => this.ask.knowsName(list, name),
      statementsIn: (module) => statementsMentioning(module, this.ask.mentionsIn(list, module.file)),
    };
  }

  private statementsWith(list: NameList, module: Module): readonly Statement[] {
    const [markers, names] = [this.ask.mentionsIn("markers", module.file), this.ask.mentionsIn(list, module.file)];
    const marked = this.markedClassesIn(module).map(({ binding }) => binding.statement);
    return statementsToRead(module, { markers, names }, marked);
  }
}

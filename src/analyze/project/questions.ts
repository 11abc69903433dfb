// The questions that the plan answers. Only through these can a module's result come to depend on the plan.
import type { ProjectFiles } from "../search/project-files.ts";
import { Plan } from "./plan.ts";

export type NameList = "markers" | "trackedNames" | "typeNames" | "addingNames";

export type Questions = ReturnType<typeof defineQuestions>;

/** The plan is made when the first of them is asked. */
export function defineQuestions(files: ProjectFiles) {
  let made: Plan | undefined;
  const plan = () => (made ??= new Plan(files));
  const questions = {
    concernedFiles: () => [...plan().concernedFiles],
    concerns: (file: string) => plan().concernedFiles.has(file),
    /** What went wrong inside protomerge while it read the file. */
    failureIn: (file: string) => plan().survey.failures.get(file),

    knowsAnyName: (list: NameList) => plan().survey[list].all.size > 0,
    knowsName: (list: NameList, name: string) => plan().survey[list].all.has(name),
    mentionsIn: (list: NameList, file: string) => plan().survey[list].offsetsIn(file),

    isMarked: (id: string) => plan().marked.has(id),
    markedClassesIn: (file: string) => plan().markedClasses.get(file) ?? [],
    /** The names of the members of each protocol that the project defines, or intersects with a class. */
    protocolMembers: () => plan().protocolMembers,
    subclassesOf(id: string, name: string) {
      const { hierarchy, survey } = plan();
      return hierarchy.subclassesOf({ id, name }, survey.typeNames.all).map(({ address }) => address);
    },
    methodsNamed: (name: string) => plan().methods.get(name) ?? [],
    holdersOfMember: (name: string, imported: string | null) =>
      plan().members.holdersOf(name, (file) => imported === null || plan().imports.dependsOn(file, imported)),

    hasBuilders: () => plan().builders.size > 0,
    builder: (key: string) => plan().builders.get(key),
    buildersWithRoot: (id: string) => plan().buildersByRoot.get(id) ?? [],
    builderClassesIn: (file: string) => plan().builderClasses.get(file) ?? [],

    sharesAnyKind: () => plan().sharing.sharedKinds.size > 0,
    isSharedKind: (kind: string) => plan().sharing.sharedKinds.has(kind),
    /** The files that may share classes. Of those that need a class, the first defines it. */
    sharingFiles: () => plan().sharing.files,
    /** Directly or not, for checkers or at run time. */
    dependsOn: (file: string, target: string) => plan().imports.dependsOn(file, target),
    /** Whether generated code may add such an import. */
    mayImport: (importer: string, target: string) => plan().imports.mayImport(importer, target),
  };
  const { queries } = files.loader.memory;
  const defined = Object.entries<(...args: never[]) => unknown>(questions).map(([name, answer]) => [
    name,
    queries.defineCheap(name, answer),
  ]);
  return Object.fromEntries(defined) as typeof questions;
}

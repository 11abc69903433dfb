// Finds members by name alone, for a value whose class is not evident.
import type { Module, Place } from "../../resolve/module.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt, type Statement } from "../../syntax/statement.ts";
import type { ProjectFiles } from "../search/project-files.ts";
import { classAround, definitionsAround } from "../signatures/definitions.ts";

/** The start of a statement that may declare the name, or put a value in it. */
const DECLARATION = /(?:^|[:;])[ \t]*(?:(?:async )?def |self\.)?([\w\u0080-\uffff]+)(?=[ \t]*(?:[:([]|=(?!=)))/gm;

export class MemberIndex {
  private filesByName: Map<string, string[]> | undefined;
  private readonly holdersIn: (file: string, name: string) => string[];

  constructor(private readonly files: ProjectFiles) {
    const { loader } = files;
    this.holdersIn = loader.memory.queries.defineKept("holders of a member", (file: string, name: string) => {
      const source = loader.sourceOf(file);
      const outermost = declarationsIn(source, name).flatMap(({ parent }) => definitionsAround(parent!)[0] ?? []);
      return [...new Set(outermost.map((definition) => source.definedName(definition)!))];
    });
  }

  /** For each wanted file that may declare the member, the names of the outermost definitions that do. */
  holdersOf(name: string, isWanted: (file: string) => boolean): [file: string, holders: string[]][] {
    this.filesByName ??= this.files.index("members", (source) => source.keysOf(DECLARATION));
    const files = (this.filesByName.get(name) ?? []).filter(isWanted);
    return files
      .map((file): [string, string[]] => [file, this.holdersIn(file, name)])
      .filter(([, all]) => all.length > 0);
  }
}

/** The statements in a class that declare the name, and those that assign it to `self`. */
export function declarationsOfMember(name: string, module: Module, holders: readonly string[]): Place[] {
  // Looking a definition up makes it part of the module's interface.
  for (const holder of holders) module.scope.bindingsOf(holder);
  return declarationsIn(module.source, name)
    .map((statement) => ({ module, statement }))
    .filter((place) => module.source.startsWith("self.", place.statement.start) || classAround(place));
}

const BEFORE_STATEMENT = /[:;]?[ \t]*/y;

function declarationsIn(source: Source, name: string): Statement[] {
  return (source.scanError ? [] : source.offsetsOf(DECLARATION, name)).flatMap((offset) => {
    const start = offset + source.match(BEFORE_STATEMENT, offset)![0].length;
    const statement = statementAt(source.root, start);
    return statement?.start === start ? statement : [];
  });
}

// A module's interface: the part of its text on which the lowering of other modules may depend. Whoever reads more of
// another module must add that here; `tests/interfaces.test.js` holds lowering to it.
import { identifier } from "../syntax/identifiers.ts";
import type { Source } from "../syntax/source.ts";
import { blockEnd, decorated, type Statement } from "../syntax/statement.ts";
import { boundName } from "./scope.ts";
import { wordsIn } from "./targets.ts";

/** Among the names that were looked up, this one stands for the list of all imports. */
export const ALL_IMPORTS = "import";

/** What makes a function's body part of its declaration: attributes of `self`, being a generator, and subclasses. */
const DECLARES = /(?:^|[:;])[ \t]*(?:self\.[\w\u0080-\uffff]+[ \t]*(?::|=(?!=))|class\b)|\byield\b/m;
const PLACEHOLDER = /\.\.\.|pass\b|raise\b|[rR]?["']/y;

/** Equal for two texts that are the same to whoever looks up no other `names` at the top level. */
export function interfaceOf(source: Source, names: ReadonlySet<string>): string {
  return source.scanError ? source.text : topLevel(source, source.root, names).join("\0");
}

/** Whether a function does more than `...`, `pass` or `raise`. */
export const isImplemented = (source: Source, definition: Statement): boolean =>
  definition.body!.some(({ start }) => !source.hasAt(PLACEHOLDER, start));

/** Whether the body of a function is part of the interface. pyright infers a result that is not declared. */
export function showsBody(source: Source, definition: Statement): boolean {
  const body = source.slice({ start: definition.end, end: blockEnd(definition) });
  const syntax = source.syntaxOf(definition);
  if (syntax.kind !== "function" || !syntax.returns || DECLARES.test(body)) return true;
  // How a class's type variables are written depends on all their mentions.
  const variables = new Set<string>();
  for (let outer = definition.parent; outer; outer = outer.parent)
    if (outer.kind === "class") for (const word of wordsInBrackets(source.slice(outer))) variables.add(word);
  return variables.size > 0 && wordsIn(body).some((word) => variables.has(word));
}

const wordsInBrackets = (header: string): string[] => wordsIn(/\[[^]*\]/.exec(header)?.[0] ?? "");

function topLevel(source: Source, block: Statement, names: ReadonlySet<string>): string[] {
  return (block.body ?? []).flatMap((statement) => {
    const owner = decorated(statement);
    if (owner.kind === "def" || owner.kind === "class")
      return names.has(source.definedName(owner) ?? "") ? declaration(source, statement) : [];
    if (statement.isHeader) return [lineOf(source, statement), ...topLevel(source, statement, names), "end"];
    if (statement.kind === "import" && !names.has(ALL_IMPORTS)) return importsOf(source, statement, names);
    const isAsked = wordsIn(identifier(source.slice(statement))).some((word) => word === "__all__" || names.has(word));
    return isAsked && !source.isDocstring(statement) ? lineOf(source, statement) : [];
  });
}

function importsOf(source: Source, statement: Statement, names: ReadonlySet<string>): string[] {
  const syntax = source.syntaxOf(statement);
  if (syntax.kind !== "import" || syntax.from === "__future__") return [source.slice(statement)];
  return syntax.names
    .filter((imported) => imported.name === "*" || names.has(boundName(imported)))
    .map(({ name, alias }) => `from ${syntax.from} import ${name} as ${alias}`);
}

function declaration(source: Source, statement: Statement): string[] {
  const header = lineOf(source, statement);
  if (!statement.isHeader) return [header];
  if (statement.kind !== "def")
    return [header, ...statement.body!.flatMap((inner) => declaration(source, inner)), "end"];
  const body = { start: statement.end, end: source.lineEnd(blockEnd(statement)) };
  return [header, showsBody(source, statement) ? source.slice(body) : String(isImplemented(source, statement))];
}

/** With the rest of its last line, where a comment may turn a rule off. */
const lineOf = (source: Source, { start, end }: Statement): string => source.slice({ start, end: source.lineEnd(end) });

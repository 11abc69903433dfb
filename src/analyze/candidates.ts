// Narrows a file down to the statements that are worth parsing, from its text alone.
import type { Module } from "../resolve/module.ts";
import { resolveName } from "../resolve/names.ts";
import type { Source } from "../syntax/source.ts";
import { statementAt, type Statement } from "../syntax/statement.ts";
import { declarationOf } from "../types/declarations.ts";

/** After `&`: blanks, comments and brackets, then a name or a quote. A number or `=` rules an intersection out. */
const RIGHT_OPERAND = /(?:[\s\\("'~]|#.*[\r\n])*([A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)/y;
const NUMBER_BEFORE = /(?<=[^\w.\u0080-\uffff]\d\w*[ \t]*)/y;
const MAY_HOLD_TYPES = /^[\w.\u0080-\uffff]+\s*:|^type\s|cast|assert_type|Type|NamedTuple/;

const ampersandLists = new WeakMap<Source, number[]>();

/** The offsets of each `&` whose neighbours could be types. */
export function ampersandsIn(source: Source): number[] {
  let offsets = ampersandLists.get(source);
  if (!offsets) {
    offsets = [];
    for (let at = source.text.indexOf("&"); at >= 0; at = source.text.indexOf("&", at + 1))
      if (source.match(RIGHT_OPERAND, at + 1) && !source.match(NUMBER_BEFORE, at)) offsets.push(at);
    ampersandLists.set(source, offsets);
  }
  return offsets;
}

export function statementsWithAmpersand(module: Module): Statement[] {
  const { source } = module;
  const found = new Set<Statement>();
  for (const offset of ampersandsIn(source)) {
    const statement = statementAt(source.root, offset);
    if (!statement || found.has(statement) || source.isDocstring(statement)) continue;
    const isDefinition = statement.kind === "def" || statement.kind === "class";
    const operand = source.match(RIGHT_OPERAND, offset + 1)![1]!;
    if (isDefinition || MAY_HOLD_TYPES.test(source.slice(statement)) || !isPlainValue(operand, module, statement))
      found.add(statement);
  }
  return [...found];
}

function isPlainValue(name: string, module: Module, statement: Statement): boolean {
  const meaning = resolveName(name, { module, statement });
  return meaning.kind === "definition" && !declarationOf(meaning.binding);
}

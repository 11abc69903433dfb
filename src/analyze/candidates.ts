// Narrows a file down to the statements that are worth parsing. Most `&` are bit masks, and their neighbours show it.
import type { Module, Place } from "../resolve/module.ts";
import { attributeOf, resolveName, type Meaning } from "../resolve/names.ts";
import type { Source } from "../syntax/source.ts";
import { statementAt, type Statement } from "../syntax/statement.ts";
import { tokenize, type Token } from "../syntax/tokens.ts";
import { declarationOf } from "../types/declarations.ts";

/** After `&`: blanks, comments, brackets and quotes, then a dotted name. */
const RIGHT_OPERAND = /(?:[\s("'~]|\\["'n\r\n]|(?<=\s)#.*[\r\n])*([A-Za-z_\u0080-\uffff][\w.\u0080-\uffff]*)/y;
/** What may follow a type: no call, and no operator but `&` and `|`. */
const AFTER_TYPE = /[ \t]*(?:[[\]),:=|&"'#;}\r\n]|\\["'n\r\n]|$|(?:if|else|for|is|in|or|and|not)\b)/y;
/** Before `&`: a dotted name, or else something that can end a type. */
const LEFT_OPERAND = /(?<=([\w.\u0080-\uffff]+)[ \t]*)|(?<=[\])"'\r\n][ \t]*)/y;
/** A call before it, the one character of a string, an HTML entity, or part of a URL. */
const NO_TYPE = /(?<=\w\([^()\r\n]*\)[ \t]*)|(?<=(["']))&\1|&(?:amp|lt|gt|quot|nbsp);|(?<=\?[^\s"']*)&\w+=/y;
const TAKES_TYPES = /cast|assert_type|Type|NamedTuple|ParamSpec/;
/** Up to this length, parsing a statement costs no more than looking into it. */
const LONG_STATEMENT = 300;
const RECEIVER = /^(?:self|cls)\./;
const ANNOTATED = /[\w.\u0080-\uffff]+[ \t]*:|type[ \t]/y;

interface Ampersand {
  offset: number;
  /** The dotted names right beside it. */
  neighbours: string[];
}

const ampersandLists = new WeakMap<Source, Ampersand[]>();

/** Each `&` whose neighbours could be types, judged from the text alone. */
export function ampersandsIn(source: Source): Ampersand[] {
  let found = ampersandLists.get(source);
  if (!found) {
    found = [];
    const text = source.mayHold("&") ? source.text : "";
    for (let offset = text.indexOf("&"); offset >= 0; offset = text.indexOf("&", offset + 1)) {
      const right = source.match(RIGHT_OPERAND, offset + 1);
      const isPlausible =
        right && source.match(AFTER_TYPE, offset + 1 + right[0].length) && !source.match(NO_TYPE, offset);
      const left = isPlausible && source.match(LEFT_OPERAND, offset);
      const neighbours = left ? [...(left[1] ? [left[1]] : []), right[1]!] : [];
      if (left && !neighbours.some((name) => /^\d/.test(name) || RECEIVER.test(name)))
        found.push({ offset, neighbours });
    }
    ampersandLists.set(source, found);
  }
  return found;
}

export function statementsWithAmpersand(module: Module): Statement[] {
  const { source } = module;
  const found = new Set<Statement>();
  for (const { offset, neighbours } of ampersandsIn(source)) {
    const statement = statementAt(source.root, offset);
    if (!statement || found.has(statement) || source.isDocstring(statement)) continue;
    const declaresTypes =
      statement.kind === "def" ||
      statement.kind === "class" ||
      (statement.kind === "simple" && source.match(ANNOTATED, statement.start));
    if (!declaresTypes && statement.end - statement.start > LONG_STATEMENT && isData(source, statement)) continue;
    if (declaresTypes || !hasValue(neighbours, { module, statement })) found.add(statement);
  }
  return [...found];
}

const dataStatements = new WeakMap<Statement, boolean>();

/** Every `&` is in a string, and there is no subscript or call of `typing` that would make a type of one. */
function isData(source: Source, statement: Statement): boolean {
  if (!dataStatements.has(statement)) {
    const tokens = tokenize(source.slice(statement));
    const mayTakeType = ({ kind, text }: Token, index: number) =>
      text === "&" || (kind === "word" && (tokens[index + 1]?.text === "[" || TAKES_TYPES.test(text)));
    dataStatements.set(statement, !tokens.some(mayTakeType));
  }
  return dataStatements.get(statement)!;
}

/** Plain names are tried first, since a dotted one may take another module to be read. */
function hasValue(names: readonly string[], place: Place): boolean {
  const paths = names.filter((name) => !name.startsWith(".")).map((name) => name.split("."));
  const roots = paths.map(([root]) => (root === "None" ? undefined : resolveName(root!, place)));
  if (roots.some((meaning) => meaning && isValue(meaning))) return true;
  return paths.some(([, ...attributes], index) => {
    const root = roots[index];
    return root && isValue(attributes.reduce((holder, name) => attributeOf(holder, name, place.module), root));
  });
}

const isValue = (meaning: Meaning): boolean =>
  meaning.kind === "value" || (meaning.kind === "definition" && !declarationOf(meaning.binding));

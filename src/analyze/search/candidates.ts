// Narrows a file down to the statements that are worth parsing. Most `&` are bit masks, and their neighbours show it.
import { memoized } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { resolveName, resolvePath, type Meaning } from "../../resolve/names.ts";
import type { Source } from "../../syntax/source.ts";
import { statementAt, type Statement } from "../../syntax/statement.ts";
import { declarationOf } from "../../types/declarations.ts";
import { hasOnlyDataStrings, isOnReceiver } from "./string-only-statements.ts";

const AMPERSAND = /&/g;
/** After `&`: blanks, comments, brackets and quotes, then a dotted name. */
const RIGHT_OPERAND = /(?:[\s("'~]|\\["'n\r\n]|(?<=\s)#.*[\r\n])*([A-Za-z_\u0080-\uffff][\w.\u0080-\uffff]*)/y;
/** What may follow a type: no call, and no operator but `&` and `|`. */
const AFTER_TYPE = /[ \t]*(?:[[\]),:=|&"'#;}\r\n]|\\["'n\r\n]|$|(?:if|else|for|is|in|or|and|not)\b)/y;
/** Before `&`: a dotted name, or else something that can end a type. `&&` is let in, to be reported as a syntax error. */
const LEFT_OPERAND = /(?<=([\w.\u0080-\uffff]+)[ \t]*&?)|(?<=[\])"'\r\n][ \t]*&?)/y;
/** A call before it, the one character of a string, an HTML entity, or part of a URL. */
const NO_TYPE = /(?<=\w\([^()\r\n]*\)[ \t]*)|(?<=(["']))&\1|&(?:amp|lt|gt|quot|nbsp);|(?<=\?[^\s"']*)&\w+=/y;
/** It looks back only so far, so that a long line stays cheap. */
const LINE_SO_FAR = /(?<=(?:^|[\r\n])([^\r\n]{0,199}))/y;
const ANNOTATED = /[\w.\u0080-\uffff]+[ \t]*:|type[ \t]/y;

interface Ampersand {
  offset: number;
  /** The dotted names right beside it. */
  neighbours: string[];
}

/** Each `&` whose neighbours could be types, judged from the text alone. */
export const ampersandsIn = memoized(findAmpersands);

function findAmpersands(source: Source): Ampersand[] {
  const found: Ampersand[] = [];
  for (const { index: offset } of source.mayHold("&") ? source.matchAll(AMPERSAND) : []) {
    const right = source.match(RIGHT_OPERAND, offset + 1);
    const isPlausible =
      right && source.hasAt(AFTER_TYPE, offset + 1 + right[0].length) && !source.hasAt(NO_TYPE, offset);
    const left = isPlausible && !isInComment(source, offset) && source.match(LEFT_OPERAND, offset);
    const neighbours = left ? [...(left[1] ? [left[1]] : []), right[1]!] : [];
    if (left && !neighbours.some((name) => /^\d/.test(name) || isOnReceiver(name))) found.push({ offset, neighbours });
  }
  return found;
}

/** After a `#`, on a line without quotes or fields. Even inside a long string, that is no part of a type. */
function isInComment(source: Source, offset: number): boolean {
  return /^[^"'#]*#[^"'{]*$/.test(source.match(LINE_SO_FAR, offset)?.[1] ?? "");
}

export const statementsWithAmpersand = memoized((module: Module): readonly Statement[] => {
  const { source } = module;
  const verdicts = new Map<Statement, "kept" | "data" | "values">();
  for (const { offset, neighbours } of ampersandsIn(source)) {
    const statement = statementAt(source.root, offset);
    const verdict = statement && verdicts.get(statement);
    if (!statement || verdict === "kept" || verdict === "data") continue;
    const place = { module, statement };
    if (!verdict && hasOnlyDataStrings(place, (code) => code.includes("&"))) verdicts.set(statement, "data");
    else verdicts.set(statement, declaresTypes(place) || !hasValue(neighbours, place) ? "kept" : "values");
  }
  return [...verdicts.keys()].filter((statement) => verdicts.get(statement) === "kept");
});

const declaresTypes = ({ module, statement: { kind, start } }: Place): boolean =>
  kind === "def" || kind === "class" || (kind === "simple" && module.source.hasAt(ANNOTATED, start));

/** Plain names are tried first, since a dotted one may take another module to be read. */
function hasValue(names: readonly string[], place: Place): boolean {
  const paths = names.map((name) => name.split(".")).filter(([root]) => root !== "" && root !== "None");
  return (
    paths.some(([root]) => isValue(resolveName(root!, place))) ||
    paths.some((path) => path.length > 1 && isValue(resolvePath(path, place)))
  );
}

const isValue = (meaning: Meaning): boolean =>
  meaning.kind === "value" || (meaning.kind === "definition" && !declarationOf(meaning.binding));

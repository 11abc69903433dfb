// Most imports are bare lists of names. Nearly every lookup passes through one, so they are read without Lezer.
import type { ImportedName, ImportSyntax } from "./ast.ts";
import { RESERVED } from "./tokens.ts";

const OPENING = /^(?:from (\.*(?:[A-Za-z_]\w*\.)*[A-Za-z_]\w*|\.+) )?import (?:(\()(?: *#.*)?\s*)?/;
const ITEM = /(\*|[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)(?: as ([A-Za-z_]\w*))?(,\s*|\s*(?=\)$)|$)/y;

/** Undefined for an import that is any less than plain, or not valid. `start` is its offset in the file. */
export function readPlainImport(text: string, start: number): ImportSyntax | undefined {
  const opening = OPENING.exec(text);
  if (!opening) return undefined;
  const { 1: from, 2: bracket } = opening;
  const end = text.length - (bracket ? 1 : 0);
  const names: ImportedName[] = [];
  for (let at = opening[0].length; at < end; at = ITEM.lastIndex) {
    ITEM.lastIndex = at;
    const item = ITEM.exec(text);
    if (!item) return undefined;
    const { 1: name = "", 2: alias, 3: separator = "" } = item;
    const isValid = name === "*" ? from && text.endsWith(" import *") : !from || !name.includes(".");
    if (!isValid || isKeywordIn(name) || (alias && isKeywordIn(alias))) return undefined;
    names.push({ name, alias, start: start + at, end: start + ITEM.lastIndex - separator.length });
  }
  const isWhole = bracket ? from && text.endsWith(")") : !text.endsWith(",");
  return isWhole && names.length > 0 && !isKeywordIn(from ?? "") ? { kind: "import", from, names } : undefined;
}

const KEYWORD = new RegExp(`\\b(?:${[...RESERVED].join("|")})\\b`);
const isKeywordIn = (dotted: string): boolean => KEYWORD.test(dotted);

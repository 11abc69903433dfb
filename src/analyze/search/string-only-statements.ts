// Statements whose strings are only data. They need no parsing, and tables of strings can be very long.
import type { Place } from "../../resolve/module.ts";
import { resolvePath } from "../../resolve/names.ts";
import { identifier } from "../../syntax/identifiers.ts";
import { endOfLine, hasFields, skipString, stringPrefix } from "../../syntax/strings.ts";

const QUOTE_OR_COMMENT = /["'#]/g;
const SUBSCRIPT = /[\w)\]\u0080-\uffff][\s\\]*\[/;
/** A call of a dotted name, or else a sign of a callee that is not so easily read. */
const CALLEE = /(?<![\w.\u0080-\uffff])(?:([\w\u0080-\uffff][\w.\u0080-\uffff]*)|\))[\s\\]*\(|\.[\s\\]|[\s\\]\./g;
const HOLDS_TYPES = /^(?:type[\s\\]|__all__)/;

/** Whether all that `isOfInterest` finds in a statement is in strings, and no string there can be a type. */
export function hasOnlyDataStrings(place: Place, isOfInterest: (code: string) => boolean): boolean {
  const { module, statement } = place;
  const { kind, start, equals } = statement;
  const text = module.source.slice(statement);
  if (kind === "def" || kind === "class" || HOLDS_TYPES.test(text)) return false;
  const code = withoutStrings(text);
  if (code === undefined || isOfInterest(code) || SUBSCRIPT.test(code)) return false;
  const mayBeAnnotated = kind === "simple" && (equals < 0 ? code : text.slice(0, equals - start)).includes(":");
  return !mayBeAnnotated && [...code.matchAll(CALLEE)].every(([, callee]) => callee && takesValues(callee, place));
}

/** An attribute of `self` or `cls` is taken for a value, without a lookup. */
export const isOnReceiver = (dottedName: string): boolean => /^(?:self|cls)\./.test(dottedName);

const takesValues = (callee: string, place: Place): boolean =>
  isOnReceiver(callee) || resolvePath(identifier(callee).split("."), place).kind !== "special";

/** With each string emptied, and without comments. Undefined if a string has fields, which are code. */
function withoutStrings(text: string): string | undefined {
  let code = "";
  let reached = 0;
  for (QUOTE_OR_COMMENT.lastIndex = 0; QUOTE_OR_COMMENT.test(text); QUOTE_OR_COMMENT.lastIndex = reached) {
    const at = QUOTE_OR_COMMENT.lastIndex - 1;
    const isComment = text[at] === "#";
    if (!isComment && hasFields(stringPrefix(text, at))) return undefined;
    code += text.slice(reached, at) + (isComment ? "" : '""');
    reached = isComment ? endOfLine(text, at) : skipString(text, at);
  }
  return code + text.slice(reached);
}

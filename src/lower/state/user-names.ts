// Puts the user's spelling in place of generated names in a checker's message.
import { displayed, LACKING, MISSING, type Display } from "./displays.ts";
import { UNIQUE_SUFFIX } from "./names.ts";

const GENERATED_NAME = new RegExp(
  `(?:[\\w\\u0080-\\uffff]+\\.)*(_[\\w\\u0080-\\uffff]*?)(${UNIQUE_SUFFIX})\\b(?:@[\\w\\u0080-\\uffff]+)?`,
);
/** How mypy and pyright print the intersections that they make when narrowing. */
const AD_HOC_SUBCLASS = /(?:\w+\.)*<subclass of ([^<>]*)>/;
/** The member by which a protocol asks for a class. */
const CLASS_MARK = /\b_as_([A-Z]\w*)/g;

/** A hint has refused a value for a type that is declared without the operand, so the message gets it back. */
function withLackedOperand(text: string): string {
  const match = LACKING.exec(text);
  if (!match) return text;
  const [marker, value, operand] = match as unknown as [string, string, string];
  const declared = new RegExp(`(?<=["\`[ ])${value.replace(/[^\w@]/g, "\\$&")}(?=["\`\\],]| \\|)`, "g");
  const parts = text
    .split(marker)
    .map((part) => part.replace(declared, () => `${value} & ${operand.replace(/ \| None$/, "")}`));
  return withLackedOperand(parts.join(value));
}

export function restoreUserNames(message: string, displays: ReadonlyMap<string, Display>): string {
  let text = replaceNames(withoutNarrowing(message), displays);
  // A result `T` is declared as a union with the variables for its intersections.
  if (text !== message)
    text = withLackedOperand(text.replace(/\b(\w+(?:@\w+)?)(?: \| \1(?: & \w+)+)+(?=["`\],]| \|)/g, "$1"));

  if (text !== message) text = text.replace(CLASS_MARK, "base class $1");

  const absent = /__[gs]et__|descriptor/.test(text) ? MISSING.exec(text)?.[1] : undefined;
  if (absent !== undefined) return `this member belongs to "${absent}", which the builder has not added`;
  // Without a name of ours, the project may have no intersection at all, and the checker's words stand.
  for (let match = displays.size > 0 ? AD_HOC_SUBCLASS.exec(text) : null; match; match = AD_HOC_SUBCLASS.exec(text)) {
    const operands = match[1]!.replace(/"(?:[a-z_]\w*\.)*/g, "").split(/,? and |(?<=^[^[]*|\][^[]*), /);
    text = text.replace(match[0], () => operands.join(" & "));
  }
  return text.replace(/<missing ([^<>]*)>/g, "missing $1").replace(/<from ([^<>]*)>/g, "$1");
}

/** pyright quotes the expression that `reveal_type` is given, and mypy may name the variable of a hint. */
function withoutNarrowing(message: string): string {
  const shorter = message
    .replace(/(?<=^Need type annotation for )"_value\d*"/, "this value")
    .replace(/\[(_value\d*) for \1 in \(((?:(?!\[_value).)*?), ?\) if .*?\]\[0\]/, "$2");
  return shorter === message ? message : withoutNarrowing(shorter);
}

function replaceNames(text: string, displays: ReadonlyMap<string, Display>): string {
  const match = GENERATED_NAME.exec(text);
  if (!match) return text;
  const [whole, stem, suffix] = match as unknown as [string, string, string];
  const display = displays.get(stem + suffix);
  const { args, end } = display
    ? argumentsAt(text, match.index + whole.length)
    : { args: [], end: match.index + whole.length };
  const printed = display
    ? displayed(
        display,
        args.map((argument) => replaceNames(argument, displays)),
      )
    : stem.replace(/^_/, "");
  const isFollowed = text[end] === "." && /\w/.test(text[end + 1] ?? "") && printed.includes(" & ");
  const rest = replaceNames(text.slice(end), displays);
  return text.slice(0, match.index) + (isFollowed ? `(${printed})` : printed) + rest;
}

/** The comma-separated arguments in the brackets that open at `start`, if any do. */
function argumentsAt(text: string, start: number): { args: string[]; end: number } {
  const args: string[] = [];
  let depth = 0;
  for (let at = start, from = start + 1; text[start] === "[" && at < text.length; at++) {
    const char = text[at]!;
    depth += "[(".includes(char) ? 1 : "])".includes(char) ? -1 : 0;
    if (depth === 0 || (depth === 1 && char === ",")) {
      args.push(text.slice(from, at).trim());
      from = at + 1;
    }
    if (depth === 0) return { args, end: at + 1 };
  }
  return { args: [], end: start };
}

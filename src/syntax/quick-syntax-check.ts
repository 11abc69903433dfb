// Picks the statements that may be malformed, by asking only whether each token can follow the one before it.
// This decides nothing: a valid statement that is picked costs a parse, and no more.
import type { StatementKind } from "./statement.ts";
import { endOfLine, skipStringQuickly, stringPrefix } from "./strings.ts";

// What the last token was, as bits, so that "may follow any of these" is one test.
const START = 1;
const VALUE = 2;
const STRING = 4;
/** An operand must come next. */
const OPERATOR = 8;
/** An operand may come next, as after `return`. */
const OPTIONAL = 16;
/** A comma or an opening bracket. */
const SEPARATOR = 32;
const DOT = 64;
/** The `not` of `not in`. */
const NEGATION = 128;
const FINISHED = 256;

const AFTER_OPERAND = VALUE | STRING;
const BEFORE_OPERAND = START | OPERATOR | OPTIONAL | SEPARATOR;
const MAY_END = AFTER_OPERAND | OPTIONAL | SEPARATOR | FINISHED;

interface Keyword {
  word: string;
  hash: number;
  follows: number;
  leaves: number;
}

const KEYWORD_GROUPS: [words: string, follows: number, leaves: number][] = [
  ["and or is if else for as", AFTER_OPERAND, OPERATOR],
  ["in", AFTER_OPERAND | NEGATION, OPERATOR],
  ["from", AFTER_OPERAND | OPTIONAL, OPERATOR],
  ["not", AFTER_OPERAND | BEFORE_OPERAND, OPERATOR],
  ["async", AFTER_OPERAND, VALUE],
  ["await", BEFORE_OPERAND, OPERATOR],
  ["lambda yield", BEFORE_OPERAND, OPTIONAL],
  ["return raise", START, OPTIONAL],
  ["assert del global nonlocal", START, OPERATOR],
  ["pass break continue", START, FINISHED],
  ["class def elif except finally import try while with", 0, 0],
];

/** Words are told apart by a hash, since cutting each one out of the text would double the time. */
const mix = (hash: number, code: number): number => (hash * 81 + code) & 0x3fffff;
const SLOTS = 512;
const KEYWORDS = Array<Keyword | undefined>(SLOTS).fill(undefined);
for (const [words, follows, leaves] of KEYWORD_GROUPS) {
  for (const word of words.split(" ")) {
    const hash = [...word].reduce((sum, letter) => mix(sum, letter.charCodeAt(0)), 0);
    KEYWORDS[hash & (SLOTS - 1)] = { word, hash, follows, leaves };
  }
}

const IN_WORD = Uint8Array.from({ length: 256 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));
const NUMBER = /0[xob]\w+|(?:\d[\d_]*\.[\d_]*|\.\d[\d_]*|[1-9][\d_]*|0)(?:e[-+]?\d+)?j?/iy;
const FUNCTION = /(?:async +)?def +\w+ *(?=[([])/y;
const CLASS = /class +\w+/y;
const IMPORT = /(?:from +[\w.]+ +)?import\b(?: \*)?/y;
const ASYNC_CLAUSE = /async +[a-z]+/y;

/** The offset after the keyword or name that a statement of its kind starts with, or -1 if it starts otherwise. */
function skipOpening(text: string, codes: Uint8Array, kind: StatementKind, start: number): number {
  if (kind === "decorator") return start + 1;
  const isAsync = codes[start] === 97;
  const pattern =
    kind === "def" ? FUNCTION : kind === "class" ? CLASS : kind === "import" ? IMPORT : isAsync && ASYNC_CLAUSE;
  if (!pattern) return start + kind.length;
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function leftByOpening(kind: StatementKind): number {
  if (kind === "def" || kind === "class") return VALUE;
  if (kind === "else" || kind === "try" || kind === "finally") return FINISHED;
  return kind === "except" ? OPTIONAL : OPERATOR;
}

// Where a token stands, which decides whether `:` and `=` are at home.
const OUTSIDE = 0;
const ASSIGNED = 1;
const HEADER = 2;
const PARAMETERS = 3;
const CALL = 4;
const SQUARE = 5;
const KEY = 6;
const ENTRY = 7;
const LAMBDA = 8;
const GROUP = 9;
const outerPlaces = new Uint8Array(256);

/** The span of a header leaves out its colon. */
export function isSuspect(text: string, codes: Uint8Array, kind: StatementKind, at: number, end: number): boolean {
  const inWord = IN_WORD;
  let last = START;
  if (kind !== "simple" && kind !== "return") {
    at = skipOpening(text, codes, kind, at);
    if (at < 0) return true;
    last = codes[at - 1] === 42 ? FINISHED : leftByOpening(kind);
  }
  let place = kind === "simple" ? OUTSIDE : HEADER;
  let depth = 0;
  let unpairedIfs = 0;
  let hasComprehension = false;
  let isRaise = false;
  let lacksIn = kind === "for";

  while (at < end) {
    let code = codes[at++]!;
    while (code === 32) code = codes[at++]!;
    if (code < 32 || at > end) continue;
    const start = at - 1;
    if (code > 127) return true;
    let follows = AFTER_OPERAND;
    let leaves = OPERATOR;
    let next = codes[at]!;

    if (code > 57 && inWord[code] === 1) {
      let hash = code;
      for (; inWord[next] === 1; next = codes[++at]!) hash = mix(hash, next);
      if ((next === 34 || next === 39) && stringPrefix(text, at) !== "") continue;
      const keyword = KEYWORDS[hash & (SLOTS - 1)];
      if (keyword === undefined || keyword.hash !== hash) {
        if ((last & (BEFORE_OPERAND | DOT)) === 0) return true;
        last = VALUE;
        continue;
      }
      ({ follows, leaves } = keyword);
      const { word } = keyword;
      if (word === "not" && last & AFTER_OPERAND) leaves = NEGATION;
      else if (word === "in") lacksIn = false;
      else if (word === "if") unpairedIfs++;
      else if (word === "else") unpairedIfs--;
      else if (word === "for" && depth > 0) hasComprehension = true;
      else if (word === "raise") isRaise = true;
      else if (word === "for" || (word === "from" && kind === "import") || (word === "as" && kind === "simple"))
        return true;
      else if (word === "lambda") {
        outerPlaces[depth++] = place;
        place = LAMBDA;
      }
    } else if ((code >= 48 && code <= 57) || (code === 46 && next >= 48 && next <= 57)) {
      NUMBER.lastIndex = start;
      if ((next === 46 || IN_WORD[next] === 1) && NUMBER.test(text)) at = NUMBER.lastIndex;
      follows = BEFORE_OPERAND;
      leaves = VALUE;
    } else {
      switch (code) {
        case 34: // "
        case 39: // '
          at = skipStringQuickly(text, codes, start);
          follows = BEFORE_OPERAND | STRING;
          leaves = STRING;
          break;
        case 35: // #
          at = endOfLine(text, at);
          continue;
        case 92: // \
          continue;
        case 40: // (
        case 91: // [
        case 123: // {
          outerPlaces[depth++] = place;
          if (code !== 40) place = code === 123 ? KEY : SQUARE;
          else place = kind === "def" && depth === 1 ? PARAMETERS : last & AFTER_OPERAND ? CALL : GROUP;
          if (next === 93 && last & AFTER_OPERAND) return true;
          follows = code === 123 ? BEFORE_OPERAND : BEFORE_OPERAND | AFTER_OPERAND;
          leaves = SEPARATOR;
          break;
        case 41: // )
        case 93: // ]
        case 125: // }
          if (place === LAMBDA) return true;
          place = outerPlaces[--depth]!;
          follows = MAY_END;
          leaves = VALUE;
          break;
        case 44: // ,
          if (isRaise && depth === 0) return true;
          if (place === ENTRY) place = KEY;
          follows = place === PARAMETERS || place === SQUARE ? AFTER_OPERAND | OPTIONAL : AFTER_OPERAND;
          leaves = SEPARATOR;
          break;
        case 46: // .
          if (next === 46 && codes[at + 1]! === 46) {
            at += 2;
            follows = BEFORE_OPERAND;
            leaves = VALUE;
          } else leaves = DOT;
          break;
        case 58: // :
          if (next === 61 && place > ASSIGNED) at++;
          else if (place === KEY) place = ENTRY;
          else if (place === SQUARE) {
            follows = MAY_END;
            leaves = OPTIONAL;
          } else if (place === LAMBDA) {
            follows = MAY_END;
            place = outerPlaces[--depth]!;
          } else if (place !== OUTSIDE && place !== PARAMETERS) return true;
          break;
        case 61: // =
          if (next === 61) at++;
          else if (place <= ASSIGNED) {
            follows = AFTER_OPERAND | SEPARATOR;
            place = ASSIGNED;
          } else if (place === CALL || place === PARAMETERS || place === LAMBDA) follows = VALUE;
          else return true;
          break;
        case 33: // !
          if (next !== 61) return true;
          at++;
          break;
        case 126: // ~
          follows = BEFORE_OPERAND;
          break;
        case 43: // +
        case 45: // -
          if (next === 61 || (next === 62 && kind === "def")) at++;
          else follows |= BEFORE_OPERAND;
          break;
        default:
          if (next === code && (code === 42 || code === 47 || code === 60 || code === 62)) at++;
          if (codes[at]! === 61) at++;
          // Unpacking, and the `*` and `/` among parameters.
          else if ((code === 42 || (code === 47 && place === PARAMETERS)) && (last & AFTER_OPERAND) === 0) {
            follows = START | OPTIONAL | SEPARATOR;
            leaves = OPTIONAL;
          }
      }
    }
    if ((last & follows) === 0) return true;
    last = leaves;
  }
  return (last & MAY_END) === 0 || depth > 0 || lacksIn || (unpairedIfs !== 0 && !hasComprehension);
}

import { eastAsianWidth } from "get-east-asian-width";

const TAB = "    ";
/** Characters that move a terminal's cursor, start an escape sequence or reorder a line. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const CONTROL_PICTURES = 0x2400;

/** One line of someone else's text, made safe to print. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => {
    if (character === "\t") return TAB;
    return character < " " ? String.fromCharCode(CONTROL_PICTURES + character.charCodeAt(0)) : "\ufffd";
  });
}

/** How many terminal cells harmless text fills. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) if (!ZERO_WIDTH.test(character)) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

const STYLES = { error: "1;31", warning: "1;33", note: "1;36", margin: "1;34", strong: "1" } as const;
export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** What comes before a line number: a file's name, and in a notebook the cell. */
export const placeName = (file: string, { cell }: { cell?: number }): string =>
  cell === undefined ? file : `${file}:cell ${cell}`;

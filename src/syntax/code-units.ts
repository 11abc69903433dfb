const WIDE = /[\u0100-\uffff]/g;
const PADDING = 4;
const shared = Buffer.allocUnsafeSlow(1 << 20);
let last: { text: string; codes: Uint8Array } | undefined;

/**
 * A byte for each UTF-16 code unit of a text, 128 or more for all that is not ASCII, and then zeros. Valid until it is
 * called for another text. `charCodeAt` asks how the string is stored at every character, and is slower still past its end.
 */
export function codeUnitsOf(text: string): Uint8Array {
  if (last?.text !== text) {
    const size = text.length + PADDING;
    const codes = size > shared.length ? Buffer.allocUnsafeSlow(size) : shared;
    codes.write(text.replace(WIDE, "\x80"), "latin1");
    last = { text, codes: codes.fill(0, text.length, size) };
  }
  return last.codes;
}

const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
const shared = new Uint16Array(1 << 19);

/**
 * A text's UTF-16 code units and then zeros, valid until the next call.
 * `charCodeAt` asks how the string is stored at every character, and is slower still past its end.
 */
export function codeUnitsOf(text: string): Uint16Array {
  const size = text.length + 4;
  const codes = size > shared.length ? new Uint16Array(size) : shared;
  const bytes = Buffer.from(codes.buffer, 0, text.length * 2);
  bytes.write(text, "utf16le");
  if (IS_BIG_ENDIAN) bytes.swap16();
  return codes.fill(0, text.length, size);
}

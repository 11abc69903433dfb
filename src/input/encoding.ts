// Bytes to text and back, by Python's rules (PEP 263).
import { isAscii, isUtf8 } from "node:buffer";
import { loadCodecs } from "./codecs.ts";

export interface Decoded {
  /** Without a byte-order mark. With a fault, it is only a best guess. */
  text: string;
  encoding: string;
  hasMark: boolean;
  /** Why Python would refuse the file, and where in `text`. */
  fault?: { offset: number; message: string; help: string };
}

const UTF8 = "utf-8";
const LATIN1 = "iso-8859-1";
const REPLACEMENT = "\uFFFD";
const DECLARATION = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;
const SAVE_AS_UTF8 = "save the file as UTF-8";

/** Python's names for codecs that iconv-lite knows by another. */
const ALIASES: Record<string, string> = {
  latin: LATIN1,
  "8859": LATIN1,
  u8: UTF8,
  utf: UTF8,
  utf8: UTF8,
  "646": "ascii",
  ujis: "euc-jp",
  "big5-tw": "big5",
  hkscs: "big5hkscs",
  uhc: "cp949",
  "mac-latin2": "maccenteuro",
};

function normalName(declared: string): string {
  const name = declared.toLowerCase().replaceAll("_", "-");
  if (/^utf-8(-|$)/.test(name)) return UTF8;
  if (/^(latin-1|iso-8859-1|iso-latin-1)(-|$)/.test(name)) return LATIN1;
  return Object.hasOwn(ALIASES, name) ? ALIASES[name]! : name;
}

/** UTF-16 and UTF-32, known by their mark or by the zero bytes around a first ASCII character. */
function wideEncoding(bytes: Buffer): string | undefined {
  const { 0: a, 1: b, 2: c, 3: d } = bytes;
  if (a === 0 && b === 0 && (d === 0xff || (c === 0 && d))) return "UTF-32BE";
  if (c === 0 && d === 0 && ((a === 0xff && b === 0xfe) || (a && b === 0))) return "UTF-32LE";
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "UTF-16LE";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "UTF-16BE";
  return undefined;
}

export const isWide = (bytes: Buffer): boolean => wideEncoding(bytes) !== undefined;

function isSupported(encoding: string): boolean {
  const iconv = loadCodecs();
  const ascii = "# A & B + 1\n";
  return iconv.encodingExists(encoding) && iconv.encode(ascii, encoding).toString("latin1") === ascii;
}

function decodeUtf8(bytes: Buffer): Pick<Decoded, "text" | "fault"> {
  if (isAscii(bytes)) return { text: bytes.toString("latin1") };
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return { text };
  // The file may hold real replacement characters before the one that stands for the bad byte.
  const byteAt = (offset: number) => Buffer.byteLength(text.slice(0, offset));
  let offset = text.indexOf(REPLACEMENT);
  while (bytes.toString("hex", byteAt(offset), byteAt(offset) + 3) === "efbfbd")
    offset = text.indexOf(REPLACEMENT, offset + 1);
  const message = `byte 0x${bytes[byteAt(offset)]!.toString(16)} is not valid UTF-8`;
  const help = `${SAVE_AS_UTF8}, or declare its encoding in the first line, such as \`# coding: cp1252\``;
  return { text, fault: { offset, message, help } };
}

function decodeAs(bytes: Buffer, encoding: string): Pick<Decoded, "text" | "fault"> {
  if (encoding === UTF8) return decodeUtf8(bytes);
  if (encoding === LATIN1) return { text: bytes.toString("latin1") };
  if (!isSupported(encoding)) {
    const message = `the declared encoding \`${encoding}\` is unknown or not supported`;
    return { text: bytes.toString("latin1"), fault: { offset: 0, message, help: SAVE_AS_UTF8 } };
  }
  const text = loadCodecs().decode(bytes, encoding);
  const offset = text.indexOf(REPLACEMENT);
  if (offset < 0) return { text };
  const message = `the bytes here are not valid in the declared encoding \`${encoding}\``;
  return { text, fault: { offset, message, help: `correct the declaration, or ${SAVE_AS_UTF8}` } };
}

function firstTwoLines(bytes: Buffer): string {
  const second = bytes.indexOf(10, bytes.indexOf(10) + 1);
  return bytes.toString("latin1", 0, second < 0 ? bytes.length : second);
}

export function decode(bytes: Buffer): Decoded {
  const wide = wideEncoding(bytes);
  if (wide) {
    const fault = { offset: 0, message: `the file is ${wide}, which Python does not read`, help: SAVE_AS_UTF8 };
    return { text: loadCodecs().decode(bytes, wide), encoding: wide, hasMark: false, fault };
  }
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const body = hasMark ? bytes.subarray(3) : bytes;
  const declaration = DECLARATION.exec(firstTwoLines(body));
  const encoding = declaration ? normalName(declaration[1]!) : UTF8;
  const decoded: Decoded = { encoding, hasMark, ...decodeAs(body, hasMark ? UTF8 : encoding) };
  if (hasMark && encoding !== UTF8) {
    const message = `the file starts with a UTF-8 byte-order mark but declares \`${encoding}\``;
    decoded.fault = { offset: 0, message, help: "remove the mark or the declaration" };
  }
  if (body.includes(0))
    decoded.fault ??= {
      offset: decoded.text.indexOf("\0"),
      message: "the file holds a NUL byte",
      help: "remove the byte",
    };
  return decoded;
}

/** Each character's byte sequences in the file, in order of appearance. */
function spellings(bytes: Buffer, encoding: string): Map<string, Buffer[]> {
  const decoder = loadCodecs().getDecoder(encoding, { stripBOM: false });
  const found = new Map<string, Buffer[]>();
  for (let start = 0, end = 1; end <= bytes.length; end++) {
    const character = decoder.write(bytes.subarray(end - 1, end));
    if (character === "") continue;
    if (!found.has(character)) found.set(character, []);
    found.get(character)!.push(bytes.subarray(start, end));
    start = end;
  }
  return found;
}

/** Encodes lowered code as its source was encoded. Undefined when the encoding lacks one of its characters. */
export function encodeLike(code: string, source: Decoded, sourceBytes: Buffer): Buffer | undefined {
  const { encoding } = source;
  if (encoding === UTF8) return Buffer.from(source.hasMark ? `\uFEFF${code}` : code);
  const iconv = loadCodecs();
  let bytes = iconv.encode(code, encoding);
  // Some encodings spell one character in two ways, and the file's own choice has to survive.
  if (!iconv.encode(source.text, encoding).equals(sourceBytes)) {
    const unused = spellings(sourceBytes, encoding);
    for (const list of unused.values()) list.reverse();
    bytes = Buffer.concat([...code].map((each) => unused.get(each)?.pop() ?? iconv.encode(each, encoding)));
  }
  return iconv.decode(bytes, encoding) === code ? bytes : undefined;
}

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);

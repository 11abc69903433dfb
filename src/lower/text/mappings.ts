// Encodes the `mappings` of a source map straight from the edits. magic-string's own encoder gives inserted text
// no segments, and at one array per segment it would take longer than all the rest of a run.
import { codeUnitsOf } from "../../syntax/code-units.ts";
import type { Source } from "../../syntax/source.ts";
import type { Edit } from "./edits.ts";

const DIGITS = Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const COMMA = 44;
const SEMICOLON = 59;
const ZERO = 65;
const LINE_FEED = 10;
const RETURN = 13;
const MAX_SEGMENT_BYTES = 32;
/** Text is taken in pieces of at most this length. */
const PIECE = 1 << 12;

/** Bit 0: the character is part of a token, or ends a line. Bit 1: it is part of a word. */
const CLASSES = new Uint8Array(256).fill(1, 33).fill(3, 48, 58).fill(3, 65, 91).fill(3, 97, 123).fill(3, 128);
CLASSES[95] = 3;
CLASSES[LINE_FEED] = CLASSES[RETURN] = 1;

// One map is encoded at a time, so these serve them all.
const tokenStarts = new Int32Array(PIECE + 1);
let buffer = Buffer.allocUnsafeSlow(1 << 18);

/**
 * Every line, and every token of untouched text, gets a segment. Generated text maps to its origin.
 * The result is ASCII, and is valid until the next call.
 */
export function encodeMappings(source: Source, edits: readonly Edit[]): Buffer {
  const encoder = new Encoder(source);
  let reached = 0;
  for (const edit of edits) {
    encoder.copied(reached, edit.start);
    encoder.generated(edit);
    reached = edit.end;
  }
  encoder.copied(reached, source.length);
  return buffer.subarray(0, encoder.size);
}

class Encoder {
  size = 0;
  private readonly codes: Uint8Array;
  private column = 0;
  /** The last segment: its column in the output, or -1 on a new line, and its place in the source. */
  private lastColumn = -1;
  private lastSourceLine = 0;
  private lastSourceColumn = 0;
  /** While text is copied, the offset of the last segment. */
  private lastOffset = 0;

  constructor(private readonly source: Source) {
    this.codes = codeUnitsOf(source.text);
  }

  copied(start: number, end: number): void {
    if (start === end) return;
    this.segmentAt(start);
    this.lastOffset = start;
    for (let from = start; from < end; from += PIECE) {
      const count = findTokens(this.codes, from, Math.min(from + PIECE, end), from > start);
      this.reserve(count);
      this.tokens(count, end);
    }
    this.column = this.lastColumn < 0 ? 0 : this.lastColumn + end - this.lastOffset;
  }

  generated({ text, origin }: Edit): void {
    const lines = text.split(/\r\n?|\n/);
    const last = lines.pop()!;
    for (let count = lines.length; count > 0; count--) {
      this.segmentAt(origin);
      buffer[this.size++] = SEMICOLON;
      this.column = 0;
      this.lastColumn = -1;
    }
    if (last) this.segmentAt(origin);
    this.column += last.length;
  }

  /** The hot loop: on one line, the columns of the output and of the source advance by the same steps. */
  private tokens(count: number, end: number): void {
    const { codes } = this;
    const bytes = buffer;
    const starts = tokenStarts;
    const digits = DIGITS;
    let { size, lastOffset } = this;
    let lineOffset = lastOffset;
    for (let index = 0; index < count; index++) {
      const at = starts[index]!;
      const code = codes[at]!;
      const step = at - lastOffset;
      if (code > RETURN) {
        if (step === 0) continue;
        lastOffset = at;
        bytes[size] = COMMA;
        if (step < 16) {
          bytes[size + 1] = bytes[size + 4] = digits[step << 1]!;
          bytes[size + 2] = bytes[size + 3] = ZERO;
          size += 5;
        } else size = writeSegment(size + 1, step, 0, step);
      } else if (code === LINE_FEED || codes[at + 1] !== LINE_FEED) {
        bytes[size++] = SEMICOLON;
        this.lastSourceColumn += lastOffset - lineOffset;
        lastOffset = lineOffset = at + 1;
        if (lastOffset >= end) this.lastColumn = -1;
        else {
          size = writeSegment(size, 0, 1, 0 - this.lastSourceColumn);
          this.lastColumn = this.lastSourceColumn = 0;
          this.lastSourceLine++;
        }
      }
    }
    this.size = size;
    this.lastOffset = lastOffset;
    this.lastColumn += lastOffset - lineOffset;
    this.lastSourceColumn += lastOffset - lineOffset;
  }

  private segmentAt(offset: number): void {
    const { line, start } = this.source.lineAt(offset);
    const column = offset - start;
    this.reserve(1);
    if (this.lastColumn >= 0) buffer[this.size++] = COMMA;
    const step = this.column - Math.max(0, this.lastColumn);
    this.size = writeSegment(this.size, step, line - this.lastSourceLine, column - this.lastSourceColumn);
    this.lastColumn = this.column;
    this.lastSourceLine = line;
    this.lastSourceColumn = column;
  }

  private reserve(segments: number): void {
    if (this.size + segments * MAX_SEGMENT_BYTES > buffer.length) buffer = Buffer.concat([buffer], buffer.length * 2);
  }
}

/** Fills `tokenStarts`, and returns their number. It has no branch that depends on the text, since each would be a guess. */
function findTokens(codes: Uint8Array, start: number, end: number, isContinued: boolean): number {
  const classes = CLASSES;
  const starts = tokenStarts;
  let count = 0;
  let previous = isContinued ? classes[codes[start - 1]!]! : 0;
  for (let at = start; at < end; at++) {
    const current = classes[codes[at]!]!;
    starts[count] = at;
    count += current & ~((current & previous) >> 1) & 1;
    previous = current;
  }
  return count;
}

/** Each number is relative to the last segment. Returns the offset after it. */
function writeSegment(offset: number, column: number, sourceLine: number, sourceColumn: number): number {
  const middle = writeNumber(column, offset);
  buffer[middle] = ZERO;
  return writeNumber(sourceColumn, writeNumber(sourceLine, middle + 1));
}

/** Base64 VLQ. */
function writeNumber(value: number, offset: number): number {
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>>= 5) buffer[offset++] = DIGITS[(rest & 31) | 32]!;
  buffer[offset] = DIGITS[rest]!;
  return offset + 1;
}

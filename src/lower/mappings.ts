// Encodes the `mappings` of a source map straight from the edits. magic-string's own encoder gives inserted text
// no segments, and at one array per segment it would take longer than all the rest of a run.
import type { Source } from "../syntax/source.ts";
import type { Edit } from "./edits.ts";

const DIGITS = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const [COMMA, SEMICOLON, ZERO] = [44, 59, 65];
const [BLANK, WORD, PUNCTUATION, LINE_END] = [0, 1, 2, 3];
const MAX_SEGMENT_BYTES = 32;

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  return /[\r\n]/.test(char) ? LINE_END : /\w/.test(char) ? WORD : code <= 32 ? BLANK : PUNCTUATION;
});

/** Every line, and every token of untouched text, gets a segment. Generated text maps to its origin. */
export function encodeMappings(source: Source, edits: readonly Edit[]): string {
  const encoder = new Encoder(source);
  let reached = 0;
  for (const edit of edits) {
    encoder.copied(reached, edit.start);
    encoder.generated(edit);
    reached = edit.end;
  }
  encoder.copied(reached, source.text.length);
  return encoder.toString();
}

/** Shared between files, since it is large and is only ever needed by one. */
let buffer = new Uint8Array(1 << 16);

class Encoder {
  private size = 0;
  private column = 0;
  /** The last segment: its column in the output, or -1 on a new line, and its place in the source. */
  private lastColumn = -1;
  private lastSourceLine = 0;
  private lastSourceColumn = 0;

  constructor(private readonly source: Source) {}

  copied(start: number, end: number): void {
    if (start === end) return;
    const { text } = this.source;
    let { line, start: lineStart } = this.source.lineAt(start);
    for (let at = start; at < end; line++, lineStart = at) {
      this.segment(line, at - lineStart);
      const stop = this.tokensOfLine(at, end);
      if (stop === end) return;
      at = stop + (text.charCodeAt(stop) === 13 && text.charCodeAt(stop + 1) === 10 ? 2 : 1);
      this.endLine();
    }
  }

  generated({ text, origin }: Edit): void {
    const { line, start } = this.source.lineAt(origin);
    text.split(/\r\n?|\n/).forEach((part, index, parts) => {
      if (part || index < parts.length - 1) this.segment(line, origin - start);
      this.column += part.length;
      if (index < parts.length - 1) this.endLine();
    });
  }

  toString(): string {
    return new TextDecoder().decode(buffer.subarray(0, this.size));
  }

  /** The hot loop: on one line, both columns advance by the same step. Returns where the line ends. */
  private tokensOfLine(start: number, end: number): number {
    const { text } = this.source;
    let [size, last, at] = [this.size, start, start];
    for (let previous = BLANK; at < end; at++) {
      const code = text.charCodeAt(at);
      const kind = code < 128 ? CLASSES[code]! : WORD;
      if (kind === LINE_END) break;
      if (kind !== BLANK && (kind !== WORD || previous !== WORD) && at > last) {
        if (size + MAX_SEGMENT_BYTES > buffer.length) grow();
        size = writeStep(at - last, size);
        last = at;
      }
      previous = kind;
    }
    this.size = size;
    this.lastColumn += last - start;
    this.lastSourceColumn += last - start;
    this.column += at - start;
    return at;
  }

  private segment(line: number, column: number): void {
    if (this.size + MAX_SEGMENT_BYTES > buffer.length) grow();
    if (this.lastColumn >= 0) buffer[this.size++] = COMMA;
    this.size = writeNumber(this.column - Math.max(0, this.lastColumn), this.size);
    buffer[this.size++] = ZERO;
    this.size = writeNumber(column - this.lastSourceColumn, writeNumber(line - this.lastSourceLine, this.size));
    this.lastColumn = this.column;
    this.lastSourceLine = line;
    this.lastSourceColumn = column;
  }

  private endLine(): void {
    if (this.size + MAX_SEGMENT_BYTES > buffer.length) grow();
    buffer[this.size++] = SEMICOLON;
    this.column = 0;
    this.lastColumn = -1;
  }
}

function grow(): void {
  const larger = new Uint8Array(buffer.length * 2);
  larger.set(buffer);
  buffer = larger;
}

/** A segment that lies `step` columns after the last, in the output and in the source. */
function writeStep(step: number, offset: number): number {
  const bytes = buffer;
  bytes[offset] = COMMA;
  const middle = step < 16 ? offset + 2 : writeNumber(step, offset + 1);
  bytes[middle] = bytes[middle + 1] = ZERO;
  if (step >= 16) return writeNumber(step, middle + 2);
  bytes[offset + 1] = bytes[offset + 4] = DIGITS[step << 1]!;
  return offset + 5;
}

/** Base64 VLQ. Returns the offset after it. */
function writeNumber(value: number, offset: number): number {
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>>= 5) buffer[offset++] = DIGITS[(rest & 31) | 32]!;
  buffer[offset] = DIGITS[rest]!;
  return offset + 1;
}

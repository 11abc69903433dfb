import type { Outline } from "../syntax/outline.ts";
import type { FileText } from "../syntax/source.ts";
import { decode, type Decoded, isWide } from "./encoding.ts";
import type { Content } from "../system/read.ts";

/** A Python file as it is on disk. Most are only searched and copied, and never decoded. */
export class SourceFile implements FileText {
  private result: Decoded | undefined;

  constructor(
    readonly content: Content,
    readonly outline: Outline | undefined,
  ) {}

  /** Undefined when the file is too large to hold. */
  get decoded(): Decoded | undefined {
    const { data } = this.content;
    return typeof data === "string" ? undefined : (this.result ??= decode(data));
  }

  get text(): string {
    return this.decoded?.text ?? "";
  }

  /** Every encoding that Python reads spells ASCII as ASCII. */
  mayHold(part: string): boolean {
    const { data } = this.content;
    const needle = needleFor(part);
    return typeof data === "string" || !needle || isWide(data) ? this.text.includes(part) : holds(data, needle);
  }
}

/** Node finds a few bytes by jumping from one occurrence of the first to the next, so a rare one should lead. */
interface Needle {
  bytes: Buffer;
  anchor: Buffer;
  anchorOffset: number;
}

const RARE_CHARACTERS = [/[A-Zjqxz]/, /[bgkvwy]/];
const ANCHOR_LENGTH = 6;
const needles = new Map<string, Needle | undefined>();

/** Undefined unless the text is ASCII. */
function needleFor(part: string): Needle | undefined {
  if (!needles.has(part)) {
    const bytes = Buffer.from(part);
    const anchorOffset = RARE_CHARACTERS.map((rare) => part.search(rare)).find((offset) => offset >= 0) ?? 0;
    const anchor = bytes.subarray(anchorOffset, anchorOffset + ANCHOR_LENGTH);
    needles.set(part, bytes.length === part.length ? { bytes, anchor, anchorOffset } : undefined);
  }
  return needles.get(part);
}

function holds(data: Buffer, { bytes, anchor, anchorOffset }: Needle): boolean {
  const first = data.indexOf(anchor, anchorOffset);
  return first >= 0 && data.includes(bytes, first - anchorOffset);
}

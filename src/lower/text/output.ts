import type { Source } from "../../syntax/source.ts";
import { applyEdits, type Edit } from "./edits.ts";
import { encodeMappings } from "./mappings.ts";

/** A lowered file. Its text and its map are each as large as the source, so they are made on request and not kept. */
export class Output {
  constructor(
    readonly source: Source,
    /** In the order of the output, with offsets in the source. */
    readonly edits: readonly Edit[],
  ) {}

  get code(): string {
    return applyEdits(this.source.text, this.edits);
  }

  /** The field of a version 3 source map, in UTF-16 columns. */
  get mappings(): string {
    return this.mappingBytes().toString("latin1");
  }

  /** Valid until the next map is made. */
  mappingBytes(): Buffer {
    return encodeMappings(this.source, this.edits);
  }

  get isUnchanged(): boolean {
    const growth = this.edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
    return growth === 0 && (this.edits.length === 0 || this.code === this.source.text);
  }
}

import path from "node:path";

/** A version 3 source map. */
export interface SourceMap {
  version: 3;
  file: string;
  sources: string[];
  names: string[];
  mappings: string;
}

/** `source` is the way from the map to the source file, with forward slashes. */
export function sourceMapFor(source: string, mappings: string): SourceMap {
  // Readers take a source as a URL, in which these characters mean something else.
  const url = source.replace(/[%#?]/g, encodeURIComponent);
  return { version: 3, file: path.posix.basename(source), sources: [url], names: [], mappings };
}

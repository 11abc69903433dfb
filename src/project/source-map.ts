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

const ENDING = '"}';

const beforeMappings = (source: string): string => JSON.stringify(sourceMapFor(source, "")).slice(0, -ENDING.length);

/** The bytes of a map's file. Mappings need no escapes. */
export function sourceMapFile(source: string, mappings: Buffer): Buffer {
  return Buffer.concat([Buffer.from(beforeMappings(source)), mappings, Buffer.from(`${ENDING}\n`)]);
}

/** Whether a text is a map that protomerge wrote for this source, in any edition of it. */
export function isSourceMapFor(source: string, text: string): boolean {
  return text.startsWith(beforeMappings(source));
}

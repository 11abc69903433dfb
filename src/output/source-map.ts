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

/** What stands around the mappings in a map's file. They need no escapes, so they can be written as they are. */
export function aroundMappings(source: string): [before: string, after: string] {
  const ending = '"}';
  return [JSON.stringify(sourceMapFor(source, "")).slice(0, -ending.length), `${ending}\n`];
}

/** Whether a text is a map that protomerge wrote for this source, in any edition of it. */
export function isSourceMapFor(source: string, text: string): boolean {
  return text.startsWith(aroundMappings(source)[0]);
}

import { URI } from "vscode-uri";
import { withCaseOnDisk } from "../../system/paths.ts";

const paths = new Map<string, string>();

/** A file's URI inside a longer text, without its fragment. */
export const FILE_URI = /file:\/\/[^\s"#)]+/g;

/** The path of a `file:` URI, or any other URI as it is. Compare these, since programs escape URIs differently. */
export function fileOf(uri: string): string {
  if (!uri.startsWith("file:")) return uri;
  if (!paths.has(uri)) paths.set(uri, withCaseOnDisk(URI.parse(uri).fsPath));
  return paths.get(uri)!;
}

export const uriOf = (file: string): string => URI.file(file).toString();

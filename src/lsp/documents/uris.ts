import { URI } from "vscode-uri";

/** A file's URI inside a longer text, without its fragment. */
export const FILE_URI = /file:\/\/[^\s"#)]+/g;

/** The path of a `file:` URI, or any other URI as it is. Compare these, since programs escape URIs differently. */
export const fileOf = (uri: string): string => (uri.startsWith("file:") ? URI.parse(uri).fsPath : uri);

export const uriOf = (file: string): string => URI.file(file).toString();

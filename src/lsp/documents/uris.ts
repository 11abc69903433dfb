import { URI } from "vscode-uri";

/** A file's path. Editors and servers escape URIs differently, so they are never compared. Other URIs stay as they are. */
export const fileOf = (uri: string): string => (uri.startsWith("file:") ? URI.parse(uri).fsPath : uri);

export const uriOf = (file: string): string => URI.file(file).toString();

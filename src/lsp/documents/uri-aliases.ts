// Lowering knows a file by one path in the project. An editor may know it by a link, or hold Python that has no such
// path, as in an unsaved buffer. URIs are exchanged as messages come and go, so the rest of the server sees only paths.
import path from "node:path";
import type { TextDocumentItem } from "vscode-languageserver-protocol";
import { contains, isPython, realPath } from "../../system/paths.ts";
import { mapStrings } from "../json.ts";
import type { ServedProject } from "../served-project.ts";
import { FILE_URI, fileOf, uriOf } from "./uris.ts";
import type { Workspace } from "./workspace.ts";

const TEXT_KEYS = new Set(["text", "newText"]);

export class UriAliases {
  /** The project's path for each of the editor's names, and the editor's URI for each path, where they differ. */
  private readonly paths = new Map<string, string>();
  private readonly uris = new Map<string, string>();
  private inventedCount = 0;

  /** Chooses the path of a document that is being opened. */
  add({ uri, languageId }: TextDocumentItem, workspace: Workspace, { cwd, bufferFolder }: ServedProject): void {
    const name = fileOf(uri);
    const hasPath = uri.startsWith("file:") && name !== path.parse(name).root;
    let file = hasPath ? pathInProject(name, workspace.files, cwd) : path.join(bufferFolder, "untitled");
    // A file that is open under two names has two texts.
    const isTaken = workspace.openFiles.has(file) && fileOf(this.uris.get(file) ?? uriOf(file)) !== name;
    if (isPython(file) ? isTaken : languageId === "python") file = this.inventedBeside(file);
    else if (!hasPath) return;

    this.paths.delete(name);
    this.uris.delete(file);
    if (file === name) return;
    this.paths.set(name, file);
    this.uris.set(file, uri);
  }

  fromEditor<T>(message: T): T {
    if (this.paths.size === 0) return message;
    return mapStrings(message, (text, key) => {
      const file = /^[a-z][\w+.-]+:/.test(text) && !TEXT_KEYS.has(key) ? this.paths.get(fileOf(text)) : undefined;
      return file === undefined ? text : uriOf(file);
    });
  }

  toEditor<T>(message: T): T {
    if (this.uris.size === 0) return message;
    return mapStrings(message, (text, key) =>
      TEXT_KEYS.has(key) ? text : text.replace(FILE_URI, (uri) => this.uris.get(fileOf(uri)) ?? uri),
    );
  }

  /** The hyphen keeps other modules from importing it. */
  private inventedBeside(file: string): string {
    const { dir, name } = path.parse(file);
    return path.join(dir, `${name}-buffer${++this.inventedCount}${isPython(file) ? path.extname(file) : ".py"}`);
  }
}

/** The path by which the project reaches a file, whichever of the two goes through a link. */
function pathInProject(file: string, files: ReadonlySet<string>, root: string): string {
  if (files.has(file)) return file;
  const [real, realRoot] = [realPath(file), realPath(root)];
  const same = [...files].find((other) => path.basename(other) === path.basename(real) && realPath(other) === real);
  return same ?? (contains(realRoot, real) ? path.join(root, path.relative(realRoot, real)) : file);
}

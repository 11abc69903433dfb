// The life of the language server: from `initialize` to `exit`, or until the editor has gone.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {
  createMessageConnection,
  ErrorCodes,
  ResponseError,
  type InitializeParams,
  type InitializeResult,
} from "vscode-languageserver-protocol/node";
import { UsageError } from "../system/errors.ts";
import type { Flags } from "../config/options.ts";
import { isFolder, realPath } from "../system/paths.ts";
import { isRunning } from "../system/processes.ts";
import { fileOf } from "./documents/uris.ts";
import { Editor } from "./editor.ts";
import { ServedProject } from "./served-project.ts";
import { Session } from "./session.ts";

const EDITOR_POLL_MS = 2000;

function folderOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string | undefined {
  const uri = workspaceFolders?.[0]?.uri ?? rootUri;
  const folder = uri ? fileOf(uri) : rootPath;
  return folder && isFolder(folder) ? path.resolve(folder) : undefined;
}

/** Makes a folder that goes when the process ends. */
function scratchFolder(): string {
  const scratch = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-lsp-")));
  process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  return scratch;
}

/** Serves on standard input and output. Gives the exit status; ending the process then ends the checker's server. */
export function serve(flags: Flags, version: string): Promise<number> {
  const connection = createMessageConnection(process.stdin, process.stdout);
  let session: Session | undefined;
  let editor: Editor | undefined;
  let isShutDown = false;

  return new Promise((resolve) => {
    const end = () => resolve(isShutDown ? 0 : 1);
    connection.onClose(end);
    connection.onNotification("exit", end);
    process.stdout.on("error", end);
    process.stderr.on("error", () => {});
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, end);

    connection.onRequest("initialize", async (params: InitializeParams): Promise<InitializeResult> => {
      if (editor) throw new ResponseError(ErrorCodes.InvalidRequest, "the server is initialized already");
      const { processId, capabilities } = params;
      // An id that is not running at the start belongs to another container, and cannot be watched.
      if (processId && isRunning(processId)) setInterval(() => isRunning(processId) || end(), EDITOR_POLL_MS);
      editor = new Editor(connection, capabilities);
      const folder = folderOf(params);
      editor.warnOfUnserved(params.workspaceFolders?.slice(1) ?? []);
      const serverInfo = { name: "protomerge", version };
      try {
        const starting = new Session(
          editor,
          params,
          () => new ServedProject(flags, folder, scratchFolder),
          scratchFolder,
        );
        const capabilities = await starting.start();
        session = starting;
        return { capabilities, serverInfo };
      } catch (error) {
        editor.fail(
          error instanceof UsageError ? new UsageError(`${error.message}. Then restart the language server.`) : error,
        );
        return { capabilities: {}, serverInfo };
      }
    });
    connection.onRequest("shutdown", () => {
      isShutDown = true;
      session?.stop();
      session = undefined;
      return null;
    });
    connection.onRequest(async (method, params, token) => {
      if (!editor) throw new ResponseError(ErrorCodes.ServerNotInitialized, "the server is not initialized");
      if (isShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, "the server is shut down");
      const { aliases } = editor;
      return aliases.toEditor(await session?.answer(method, aliases.fromEditor(params), token)) ?? null;
    });
    connection.onNotification((method, params) => {
      try {
        session?.take(method, params);
      } catch (error) {
        editor?.fail(error);
      }
    });
    connection.listen();
  });
}

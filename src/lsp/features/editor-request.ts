import type { TextDocumentPositionParams } from "vscode-languageserver-protocol";
import type { Editor } from "../editor.ts";
import type { Server } from "../server/server.ts";
import type { Translator } from "./translator.ts";

/** A request from the editor, with the means to answer it. */
export interface EditorRequest<Params> {
  params: Params;
  translator: Translator;
  editor: Editor;
  /** Undefined when no checker's server runs. */
  server: Server | undefined;
  /** Asks the server the same thing, in lowered positions. The answer is not mapped. */
  forward<T>(): Promise<T | null>;
  /** Asks the server something else. Nothing is mapped. */
  ask<T>(method: string, params: unknown): Promise<T | null>;
}

export type PositionRequest = EditorRequest<TextDocumentPositionParams>;

// The capabilities that protomerge declares: the editor's to the checker's server, and that server's to the editor.
import {
  CodeActionKind,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type ServerCapabilities,
} from "vscode-languageserver-protocol";
import { ENCODINGS, type Encoding } from "./documents/text.ts";
import { isObject, mapValues } from "./json.ts";

/** The features whose messages are mapped. Any other, such as formatting, would work on the lowered text. */
const MAPPED = [
  ...(["callHierarchyProvider", "codeLensProvider", "completionProvider", "declarationProvider"] as const),
  ...(["definitionProvider", "documentHighlightProvider", "documentOnTypeFormattingProvider"] as const),
  ...(["documentSymbolProvider", "executeCommandProvider", "foldingRangeProvider", "hoverProvider"] as const),
  ...(["implementationProvider", "inlayHintProvider", "referencesProvider", "renameProvider"] as const),
  ...(["selectionRangeProvider", "signatureHelpProvider", "typeDefinitionProvider", "typeHierarchyProvider"] as const),
  "workspaceSymbolProvider" as const,
];

export const encodingsOf = ({ general }: ClientCapabilities): Encoding[] =>
  (general?.positionEncodings ?? []).flatMap((offered) => ENCODINGS.filter((known) => known === offered));

/** Whether the editor pulls diagnostics. It must accept a request to pull again, since an edit affects other files. */
export const pullsDiagnostics = ({ textDocument, workspace }: ClientCapabilities): boolean =>
  textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true;

/** The editor's capabilities, changed so that the server declares its features at once and gives plain answers. */
export function asSeenByServer(editor: ClientCapabilities): ClientCapabilities {
  const plain = { dynamicRegistration: false, linkSupport: undefined, completionList: undefined };
  const features = mapValues({ ...editor.textDocument }, (feature) =>
    isObject(feature) ? { ...feature, ...plain } : feature,
  );
  const { publishDiagnostics, diagnostic } = editor.textDocument ?? {};
  return {
    ...editor,
    notebookDocument: undefined,
    textDocument: {
      ...features,
      publishDiagnostics: { ...publishDiagnostics, versionSupport: true },
      diagnostic: { ...publishDiagnostics, ...diagnostic, dynamicRegistration: true, relatedDocumentSupport: false },
    },
    workspace: {
      ...editor.workspace,
      configuration: true,
      workspaceFolders: false,
      diagnostics: { refreshSupport: true },
      didChangeWatchedFiles: { ...editor.workspace?.didChangeWatchedFiles, dynamicRegistration: true },
    },
  };
}

export function asSeenByEditor(
  server: ServerCapabilities,
  editor: ClientCapabilities,
  encoding: Encoding,
): ServerCapabilities {
  const { codeActionProvider: actions, semanticTokensProvider: tokens } = server;
  const ownActions = typeof actions === "object" ? actions : {};
  const kinds = new Set([CodeActionKind.QuickFix, ...(ownActions.codeActionKinds ?? [])]);
  return {
    ...Object.fromEntries(MAPPED.map((name) => [name, server[name]])),
    positionEncoding: encoding,
    // Without `workspaceFolders`, an editor starts a server for each folder.
    workspace: { fileOperations: server.workspace?.fileOperations },
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeActionProvider: { ...ownActions, codeActionKinds: [...kinds] },
    // The tokens of an operand may come from anywhere in the lowered text.
    semanticTokensProvider: tokens?.full ? { legend: tokens.legend, full: true } : undefined,
    diagnosticProvider: pullsDiagnostics(editor)
      ? { identifier: "protomerge", interFileDependencies: true, workspaceDiagnostics: false }
      : undefined,
  };
}

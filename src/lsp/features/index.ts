import { codeActions } from "./code-actions.ts";
import { completion, resolveCompletion } from "./completion.ts";
import { hover } from "./hover.ts";
import { inlayHints } from "./inlay-hints.ts";
import { definition, highlights, references } from "./navigation.ts";
import { executeCommand } from "./organize-imports.ts";
import { prepareRename, rename, renameFiles } from "./rename.ts";
import type { EditorRequest } from "./editor-request.ts";
import { signatureHelp } from "./signature-help.ts";
import { foldingRanges, selectionRanges } from "./ranges.ts";
import { semanticTokens } from "./semantic-tokens.ts";

export interface Feature {
  answer(request: EditorRequest<never>): Promise<unknown>;
  /** True if the answer depends on every file, so that all must be lowered first. */
  isProjectWide?: true;
  /** True if the answer edits text. It is withheld if the user has typed since asking. */
  edits?: true;
  /** The request that offered the item which this one resolves. */
  resolves?: string;
}

const mapped = async (request: EditorRequest<unknown>) => request.translator.toEditor(await request.forward());

/** Maps a list of edits, and fails if any one cannot be mapped. */
async function textEdits(request: EditorRequest<unknown>): Promise<unknown> {
  return request.translator.toEditor({ edits: await request.forward() }).edits;
}

/** The requests that need more than mapping by shape. */
const FEATURES: Record<string, Feature> = {
  "textDocument/hover": { answer: hover },
  "textDocument/completion": { answer: completion },
  "completionItem/resolve": { answer: resolveCompletion, resolves: "textDocument/completion" },
  "textDocument/signatureHelp": { answer: signatureHelp },
  "textDocument/inlayHint": { answer: inlayHints },
  "inlayHint/resolve": { answer: mapped, resolves: "textDocument/inlayHint" },
  "textDocument/definition": { answer: definition },
  "textDocument/declaration": { answer: definition },
  "textDocument/typeDefinition": { answer: definition },
  "textDocument/references": { answer: references, isProjectWide: true },
  "textDocument/documentHighlight": { answer: highlights },
  "textDocument/prepareRename": { answer: prepareRename, isProjectWide: true },
  "textDocument/rename": { answer: rename, isProjectWide: true, edits: true },
  "workspace/willRenameFiles": { answer: renameFiles, isProjectWide: true, edits: true },
  "textDocument/onTypeFormatting": { answer: textEdits, edits: true },
  "textDocument/codeAction": { answer: codeActions, edits: true },
  "codeAction/resolve": { answer: mapped, resolves: "textDocument/codeAction", edits: true },
  "workspace/executeCommand": { answer: executeCommand },
  "codeLens/resolve": { answer: mapped, resolves: "textDocument/codeLens" },
  "textDocument/semanticTokens/full": { answer: semanticTokens },
  "textDocument/foldingRange": { answer: foldingRanges },
  "textDocument/selectionRange": { answer: selectionRanges },
};

export const featureFor = (method: string): Feature =>
  Object.hasOwn(FEATURES, method) ? FEATURES[method]! : { answer: mapped };

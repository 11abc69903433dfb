import {
  CancellationToken,
  CodeActionKind,
  type CodeAction,
  type CodeActionParams,
  type Command,
} from "vscode-languageserver-protocol";
import { contains } from "../../syntax/statement.ts";
import { distinct } from "../json.ts";
import { organizeImportsAction } from "./organize-imports.ts";
import { quickFixes } from "./quick-fixes.ts";
import type { EditorRequest } from "./editor-request.ts";
import { orNothing, Unmappable } from "./unmappable.ts";

type Action = CodeAction | Command;

export async function codeActions(request: EditorRequest<CodeActionParams>): Promise<Action[]> {
  const [imports, others, organizing] = await Promise.all([
    operandFixes(request),
    serverActions(request),
    organizeImportsAction(request),
  ]);
  return distinct([...imports, ...quickFixes(request), ...others, ...organizing]);
}

/** An action whose edit cannot be mapped is shown as disabled, with the reason. */
async function serverActions(request: EditorRequest<CodeActionParams>): Promise<Action[]> {
  const { translator, params, editor } = request;
  const diagnostics = params.context.diagnostics.filter(({ source }) => source !== "protomerge");
  const lowered = translator.toServer({ ...params, context: { ...params.context, diagnostics } });
  const offered = (await request.ask<Action[]>("textDocument/codeAction", lowered)) ?? [];
  return offered.flatMap((action): Action | [] => {
    try {
      return translator.toEditor(action);
    } catch (error) {
      if (!(error instanceof Unmappable)) throw error;
      const { title, kind } = action as CodeAction;
      const isShown = editor.capabilities.textDocument?.codeAction?.disabledSupport && !translator.names.occurIn(title);
      return isShown ? { title, kind, disabled: { reason: error.message } } : [];
    }
  });
}

/**
 * The server's fixes for an undefined name in an intersection, such as an import. A server offers those only for a
 * finding of its own, and that is on the name's counterpart, which the editor never sees.
 */
async function operandFixes(request: EditorRequest<CodeActionParams>): Promise<Action[]> {
  const { translator, server, params } = request;
  const { document } = translator;
  const { textDocument, range, context } = params;
  if (!server || !document || context.only?.includes(CodeActionKind.QuickFix) === false) return [];
  const requested = {
    start: document.source.line(range.start.line).start,
    end: document.source.line(range.end.line).end,
  };
  const counterparts = document.counterparts.names.filter(({ source }) => contains(requested, source));
  if (counterparts.length === 0) return [];
  const findings = ((await server.findingsIn(document.file, CancellationToken.None)) ?? []).filter(
    ({ range }) =>
      document.isInExtraLines(range.start) &&
      counterparts.some(({ lowered }) => contains(lowered, document.lowered.spanOf(range))),
  );
  const offered = await Promise.all(
    findings.map((finding) =>
      request.ask<CodeAction[]>("textDocument/codeAction", {
        textDocument,
        range: finding.range,
        context: { diagnostics: [finding], only: [CodeActionKind.QuickFix] },
      }),
    ),
  );
  return offered
    .flatMap((actions) => actions ?? [])
    .flatMap((action) => orNothing(() => translator.toEditor({ ...action, diagnostics: undefined })) ?? []);
}

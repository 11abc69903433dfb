// The quick fixes for protomerge's own diagnostics.
import { CodeActionKind, type CodeAction, type CodeActionParams, type TextEdit } from "vscode-languageserver-protocol";
import type { Diagnostic } from "../../diagnostic.ts";
import { statementAt } from "../../syntax/statement.ts";
import { toProtocol } from "../diagnostics/convert.ts";
import type { Document } from "../documents/document.ts";
import { tokensIfAny } from "../../syntax/tokens.ts";
import { fileOf } from "../documents/uris.ts";
import type { EditorRequest } from "./editor-request.ts";

const IGNORED_RULES = /#\s*protomerge:\s*ignore\[[^\]]*(?=\])/;

export function quickFixes({ translator, params }: EditorRequest<CodeActionParams>): CodeAction[] {
  const { textDocument, range, context } = params;
  const document = translator.documents.get(fileOf(textDocument.uri));
  if (!document || context.only?.includes(CodeActionKind.QuickFix) === false) return [];
  const here = document.diagnostics.filter(
    ({ line, endLine }) => line - 1 <= range.end.line && endLine - 1 >= range.start.line,
  );
  return here.flatMap((diagnostic) => {
    const action = (title: string, edits: TextEdit[], isPreferred: boolean): CodeAction => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [toProtocol(diagnostic, document.source)],
      isPreferred,
      edit: { changes: { [textDocument.uri]: edits } },
    });
    const { fix, rule } = diagnostic;
    const edits = fix?.edits.map((edit) => ({ range: document.source.rangeOfLocation(edit), newText: edit.text }));
    const comment = ignoreComment(diagnostic, document);
    return [
      ...(fix && edits ? [action(fix.title, edits, true)] : []),
      ...(comment ? [action(`Ignore ${rule} on this line`, [comment], false)] : []),
    ];
  });
}

/** The edit that adds an ignore comment. Undefined where no comment can stand, or where one would not help. */
function ignoreComment({ rule, endLine }: Diagnostic, { source, repaired }: Document): TextEdit | undefined {
  const line = source.line(endLine - 1);
  const text = source.slice(line);
  const end = repaired.toValid(line.end);
  const statement = statementAt(repaired.source.root, end);
  const endsInString = statement && !tokensIfAny(repaired.source.slice({ start: statement.start, end }));
  if (rule === "syntax-error" || text.endsWith("\\") || endsInString) return undefined;
  const listed = IGNORED_RULES.exec(text);
  const start = line.start + (listed ? listed.index + listed[0].length : text.trimEnd().length);
  const newText = listed ? `, ${rule}` : `  # protomerge: ignore[${rule}]`;
  return { range: source.rangeOf({ start, end: listed ? start : line.end }), newText };
}

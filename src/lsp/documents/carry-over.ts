// Lowering a project again takes longer than a keystroke may. Most keystrokes cannot change what lowering does, so
// the last edits are moved along, and the engine confirms them when typing pauses.
import { movedEdit } from "../../engine.ts";
import { contains, statementAt } from "../../syntax/statement.ts";
import { Difference } from "./difference.ts";
import { Document } from "./document.ts";
import { scopesAround } from "./local-bindings.ts";
import type { Repaired } from "./repair.ts";
import type { Text } from "./text.ts";

/** What the rest of the project says about a changed line. */
export interface Concerns {
  /** Whether the engine would look at this text. */
  mayChange(text: string): boolean;
  /** Whether an intersection anywhere has this word in it. */
  isOperand(word: string): boolean;
}

/** The document after a keystroke, with its edits moved along. Undefined when the keystroke may matter to lowering. */
export function carryOver(
  document: Document,
  source: Text,
  repaired: Repaired,
  concerns: Concerns,
): Document | undefined {
  const { file, edits, diagnostics } = document;
  const difference = new Difference(document.source, source);
  const { before, after, firstLine, lastLine, addedLines } = difference;
  const lines = `${document.source.slice(before)}\n${source.slice(after)}`;
  const isKeystroke = lastLine - firstLine <= 1 && lastLine + addedLines - firstLine <= 1;
  const touchesLowering =
    edits.some((edit) => difference.touches(edit) || difference.touches({ start: edit.origin, end: edit.origin })) ||
    diagnostics.some((diagnostic) => difference.touchesLines(diagnostic) || diagnostic.rule === "syntax-error");
  if (!isKeystroke || touchesLowering || lines.includes("&") || concerns.mayChange(lines)) return undefined;

  const moved = edits.map((edit) => movedEdit(edit, (offset) => difference.moveOffset(offset)));
  const indent = /^\s*/.exec(source.slice(after))![0].length;
  const statement = statementAt(repaired.source.root, repaired.toValid(after.start + indent));
  const [scope] = scopesAround(statement);
  if (scope?.kind === "def") {
    const header = { start: repaired.toTyped(scope.start), end: repaired.toTyped(scope.end) };
    if (/\b(return|yield)\b/.test(lines) && moved.some((edit) => contains(header, edit))) return undefined;
  } else {
    // An import or a declaration is how most errors are put right.
    if (diagnostics.some(({ severity, fix }) => severity === "error" || fix)) return undefined;
    const declared = `${lines} ${(scope && repaired.source.definedName(scope)) ?? ""}`;
    if (declared.match(/\p{ID_Continue}+/gu)?.some((word) => concerns.isOperand(word))) return undefined;
  }
  return new Document(
    file,
    source,
    repaired,
    moved,
    diagnostics.map((one) => difference.moveDiagnostic(one)),
  );
}

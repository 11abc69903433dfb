import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../src/diagnostic.ts";
import { ancestors, realPath } from "../../src/system/paths.ts";
import { harmless, placeName } from "./display.ts";

const COMMANDS = { error: "error", warning: "warning", note: "notice" } as const;

const escapeData = (text: string) => harmless(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);

/** The folder that GitHub starts an annotation's path at. A checkout may lie below the workspace, or lack `.git`. */
export function repositoryRoot(cwd: string): string {
  const { GITHUB_WORKSPACE } = process.env;
  const above = ancestors(cwd);
  const workspace = GITHUB_WORKSPACE ? above.indexOf(realPath(GITHUB_WORKSPACE)) : -1;
  const repositories = above.filter((folder) => fs.existsSync(path.join(folder, ".git")));
  // The outermost in the workspace, since an inner one is a submodule.
  const checkout = repositories.findLast((folder) => above.indexOf(folder) <= workspace);
  return checkout ?? above[workspace] ?? repositories[0] ?? cwd;
}

/** One workflow command per diagnostic, which GitHub Actions shows as an annotation. */
export function formatGithub(diagnostics: readonly Diagnostic[], showPath: (file: string) => string): string {
  return diagnostics.map((diagnostic) => annotation(diagnostic, showPath)).join("");
}

function annotation(diagnostic: Diagnostic, showPath: (file: string) => string): string {
  const { file, cell, line, column, endLine, endColumn, origin, rule, related, help } = diagnostic;
  // GitHub takes columns only for an annotation on one line, and knows nothing of cells.
  const span = cell === undefined && { line, endLine, ...(line === endLine && { col: column, endColumn }) };
  const properties = { title: rule ? `${origin} (${rule})` : origin, file: showPath(file), ...span };
  const head = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
  const body = [
    cell === undefined ? diagnostic.message : `cell ${cell}, line ${line}: ${diagnostic.message}`,
    ...related.map(
      (other) => `${placeName(showPath(other.file), other)}:${other.line}:${other.column}: ${other.message}`,
    ),
    ...(help ? [`help: ${help}`] : []),
  ];
  return `::${COMMANDS[diagnostic.severity]} ${head.join(",")}::${escapeData(body.join("\n"))}\n`;
}

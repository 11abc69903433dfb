import type { Diagnostic, Location } from "../../src/diagnostic.ts";

export function formatJson(diagnostics: readonly Diagnostic[], showPath: (file: string) => string): string {
  const place = ({ file, cell, line, column, endLine, endColumn }: Location) => ({
    file: showPath(file),
    cell,
    line,
    column,
    endLine,
    endColumn,
  });
  const records = diagnostics.map((diagnostic) => ({
    ...place(diagnostic),
    severity: diagnostic.severity,
    rule: diagnostic.rule,
    message: diagnostic.message,
    origin: diagnostic.origin,
    related: diagnostic.related.map((related) => ({ ...place(related), message: related.message })),
    help: diagnostic.help,
  }));
  return `${JSON.stringify(records, undefined, 2)}\n`;
}

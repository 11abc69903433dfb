import type { Diagnostic } from "../../src/diagnostic.ts";
import { formatGithub } from "./github.ts";
import { formatJson } from "./json.ts";
import { formatText } from "./text.ts";
import { nameFrom } from "../../src/system/paths.ts";

export const FORMATS = ["text", "json", "github"] as const;
export type Format = (typeof FORMATS)[number];

export interface FormatOptions {
  colour: boolean;
  /** The folder that paths are shown relative to. */
  cwd: string;
}

/** The whole report, ending in a line break. Without diagnostics it is empty, or `[]` in JSON. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], format: Format, options: FormatOptions): string {
  const showPath = (file: string) => nameFrom(options.cwd, file) || ".";
  switch (format) {
    case "text":
      return formatText(diagnostics, showPath, options.colour);
    case "json":
      return formatJson(diagnostics, showPath);
    case "github":
      return formatGithub(diagnostics, showPath);
  }
}

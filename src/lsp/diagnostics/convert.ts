import { DiagnosticSeverity, type Diagnostic as Published } from "vscode-languageserver-protocol";
import type { Checker } from "../../checkers/adapters/checker.ts";
import { isImportArtefact } from "../../checkers/findings/import-findings.ts";
import { isSuppressed } from "../../checkers/findings/suppressed.ts";
import type { Diagnostic } from "../../diagnostic.ts";
import { textOnDisk, type Text } from "../documents/text.ts";
import { uriOf } from "../documents/uris.ts";
import type { Translator } from "../features/translator.ts";
import { distinct } from "../json.ts";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** Converts a diagnostic from protomerge or from `check` to the protocol's form. `text` is its file's. */
export function toProtocol(diagnostic: Diagnostic, text: Text): Published {
  const { file, severity, rule, origin, message, help, related } = diagnostic;
  return {
    range: text.rangeOfLocation(diagnostic),
    severity: SEVERITIES[severity],
    code: rule || undefined,
    source: origin,
    message: help ? `${message}\nhelp: ${help}` : message,
    relatedInformation: related.map((place) => ({
      location: {
        uri: uriOf(place.file),
        range: (place.file === file ? text : textOnDisk(place.file, text.encoding)).rangeOfLocation(place),
      },
      message: place.message,
    })),
  };
}

/** A server's findings on the translator's document, less those that `check` would not report either. */
export function fromServer(findings: readonly Published[], translator: Translator, checker: Checker): Published[] {
  const { document } = translator;
  const originsOf = (file: string) => translator.lowered(uriOf(file))?.origins;
  const isKept = ({ range, severity, code, message }: Published) => {
    const finding = {
      file: document?.file,
      rule: String(code ?? ""),
      message: typeof message === "string" ? message : message.value,
      severity: "error",
      unit: "utf-16",
    } as const;
    if (isImportArtefact(finding, originsOf)) return false;
    if (!document?.isGenerated(range.start)) return true;
    // A finding of the lowest severity only fades text, such as an unused parameter.
    if (severity === DiagnosticSeverity.Hint || document.isInExtraLines(range.start)) return false;
    return !isSuppressed(checker, finding, document.generatedLine(range.start.line), document.isUnmixed(range));
  };
  const mapped = translator.toEditor(findings.filter(isKept), { keepsGenerated: true });
  // Generated code may repeat an expression, and with it a finding.
  return document ? distinct(mapped) : mapped;
}

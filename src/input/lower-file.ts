import type { Diagnostic } from "../diagnostic.ts";
import type { Lowered, Lowerer } from "../engine.ts";
import { type Rule, RULES, type Severities } from "../rules.ts";
import type { Settings } from "../settings.ts";
import { type Decoded, encodeLike } from "./encoding.ts";
import { type Content, MAX_SOURCE_BYTES, piecesOf } from "../system/read.ts";
import type { SourceFile } from "./source-file.ts";

export interface LoweredFile extends Lowered {
  /** What to write, in the source's own encoding. */
  content: Content;
}

type Fault = NonNullable<Decoded["fault"]>;

function report(rule: Rule, file: string, text: string, fault: Fault, severities: Severities): Diagnostic[] {
  const severity = severities[rule] ?? RULES[rule];
  if (severity === "off") return [];
  const lines = text.slice(0, fault.offset).split(/\r\n?|\n/);
  const [line, column] = [lines.length, [...lines.at(-1)!].length + 1];
  const place = { file, line, column, endLine: line, endColumn: column + 1 };
  const message = `${fault.message}, so the file is copied unchanged`;
  return [{ ...place, severity, rule, message, help: fault.help, origin: "protomerge", related: [] }];
}

function mentionsIntersection(largeFile: string, markers: readonly string[]): boolean {
  const signs = ["&", "Intersection", ...markers.map((marker) => marker.split(".").at(-1)!)];
  let tail: Buffer = Buffer.alloc(0);
  for (const piece of piecesOf(largeFile)) {
    const joined = Buffer.concat([tail, piece]);
    if (signs.some((sign) => joined.includes(sign))) return true;
    tail = piece.subarray(-1024);
  }
  return false;
}

const TOO_LARGE: Fault = {
  offset: 0,
  message: `the file is larger than ${MAX_SOURCE_BYTES / 1024 / 1024} MiB`,
  help: "split the file, or exclude it",
};

/** Takes one Python file from bytes to bytes. A file that cannot be read or written back stays as it is. */
export function lowerFile(
  file: string,
  source: SourceFile,
  engine: Lowerer,
  options: Pick<Settings, "severities" | "markers">,
): LoweredFile {
  const { content } = source;
  const { severities, markers } = options;
  const unchanged = (diagnostics: Diagnostic[]) => ({ content, diagnostics });
  if (typeof content.data === "string")
    return unchanged(
      mentionsIntersection(file, markers) ? report("limit-exceeded", file, "", TOO_LARGE, severities) : [],
    );
  if (!engine.mayChange(file)) return unchanged([]);
  const decoded = source.decoded!;
  if (decoded.fault) return unchanged(report("unreadable-source", file, decoded.text, decoded.fault, severities));

  const { diagnostics, output } = engine.lower(file);
  if (!output) return unchanged(diagnostics);
  const data = encodeLike(output.code, decoded, content.data);
  if (data) return { diagnostics, output, content: { data, mode: content.mode } };
  const message = `the lowered code needs a character that \`${decoded.encoding}\` lacks`;
  const fault = { offset: 0, message, help: "save the file as UTF-8" };
  return unchanged([...report("unreadable-source", file, "", fault, severities), ...diagnostics]);
}

import { readLines } from "../../src/input/lines.ts";
import type { Diagnostic, Location } from "../../src/diagnostic.ts";
import { harmless, painter, placeName, type Paint, type Style } from "./display.ts";
import { excerpt, type ExcerptLine } from "./excerpt.ts";

interface Frame {
  arrow: string;
  place: string;
  lines: ExcerptLine[];
  mark: string;
  style: Style;
  label: string;
}

/** Each diagnostic with its code frames, and a blank line after it. */
export function formatText(
  diagnostics: readonly Diagnostic[],
  showPath: (file: string) => string,
  colour: boolean,
): string {
  const paint = painter(colour);
  const sources = new Map<string, string[]>();
  const show = (span: Location) => {
    const name = placeName(showPath(span.file), span);
    const lines = sources.get(name) ?? readLines(span.file, span.cell);
    sources.set(name, lines);
    return { place: `${harmless(name)}:${span.line}:${span.column}`, lines: excerpt(lines, span) };
  };
  const blocks = diagnostics.map((diagnostic) => {
    const primary: Frame = { ...show(diagnostic), arrow: "-->", mark: "^", style: diagnostic.severity, label: "" };
    const related = diagnostic.related.map((span): Frame => ({
      ...show(span),
      arrow: ":::",
      mark: "-",
      style: "margin",
      label: span.message,
    }));
    return `${render(diagnostic, [primary, ...related], paint).join("\n")}\n\n`;
  });
  return blocks.join("");
}

function render(diagnostic: Diagnostic, frames: readonly Frame[], paint: Paint): string[] {
  const { severity, origin, rule, help } = diagnostic;
  const numbers = frames.flatMap((frame) => frame.lines.map((line) => line.number));
  const gutter = " ".repeat(String(numbers.reduce((a, b) => Math.max(a, b), 0)).length);
  const tag = harmless([origin === "protomerge" ? "" : origin, rule].filter(Boolean).join(":"));
  const [headline = "", ...details] = harmlessLines(diagnostic.message);
  return [
    paint(severity, `${severity}[${tag}]`) + paint("strong", `: ${headline}`),
    ...details.map((detail) => `  ${detail}`),
    ...frames.flatMap((frame) => renderFrame(frame, gutter, paint)),
    ...(help ? hang(`${gutter} ${paint("margin", "=")} ${paint("strong", "help")}: `, `${gutter}         `, help) : []),
  ];
}

function renderFrame({ arrow, place, lines, mark, style, label }: Frame, gutter: string, paint: Paint): string[] {
  const margin = (number = "") => paint("margin", `${number.padStart(gutter.length)} |`);
  const heading = `${gutter}${paint("margin", arrow)} ${place}`;
  if (lines.length === 0) return label ? hang(`${heading}: `, `${gutter}    `, label) : [heading];

  const rows = [heading, margin()];
  lines.forEach(({ number, text, indent, width }, index) => {
    if (number > (lines[index - 1]?.number ?? number) + 1) rows.push(paint("margin", "..."));
    rows.push(`${margin(String(number))} ${text}`.trimEnd());
    const underline = `${margin()} ${" ".repeat(indent)}${paint(style, mark.repeat(width))}`;
    if (label && index === lines.length - 1)
      rows.push(...hang(`${underline} `, `${margin()} ${" ".repeat(indent + width + 1)}`, label));
    else if (width > 0) rows.push(underline);
  });
  return rows;
}

function harmlessLines(text: string): string[] {
  return text.split(/\r?\n/).map(harmless);
}

/** The lines of a text, with one prefix on the first and another on the rest. */
function hang(first: string, rest: string, text: string): string[] {
  return harmlessLines(text).map((line, index) => (index === 0 ? first : rest) + line);
}

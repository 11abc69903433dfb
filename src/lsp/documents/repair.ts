// Makes half-typed Python valid, so that it can be lowered. Only the engine sees the result.
// Characters are blanked or added at the end of a line, so every line and column stays where it is.
import { findSyntaxFault } from "../../syntax/faults.ts";
import { Source } from "../../syntax/source.ts";
import { endsOperand, isKeyword, tokensIfAny, type Token } from "../../syntax/tokens.ts";
import { movedEdit, type Edit } from "../../engine.ts";
import { Text } from "./text.ts";

/** A text with more faulty lines is left as it is. */
const MAX_REPAIRS = 30;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

export class Repaired {
  /** The valid text, if there is one. */
  readonly source: Source;
  /** The lines that were changed, from 0. */
  readonly lines = new Set<number>();
  private readonly typed: Text;
  private readonly valid: Text;

  constructor(file: string, content: string) {
    this.typed = new Text(content);
    let attempt = examine(file, this.typed);
    const original = attempt;
    for (let count = 0; attempt.faultyLine !== undefined && count < MAX_REPAIRS; count++) {
      this.lines.add(attempt.faultyLine);
      const next = repairLine(attempt, attempt.faultyLine);
      if (next === attempt) break;
      attempt = next;
    }
    if (attempt.faultyLine !== undefined) this.lines.clear();
    ({ source: this.source, text: this.valid } = this.lines.size > 0 ? attempt : original);
  }

  toTyped(offset: number): number {
    return this.lines.size > 0 ? this.typed.offsetAt(this.valid.positionAt(offset)) : offset;
  }

  toValid(offset: number): number {
    return this.lines.size > 0 ? this.valid.offsetAt(this.typed.positionAt(offset)) : offset;
  }

  /** The brackets that the repairs close. Left open, they would make a server misread all that follows. */
  get closings(): Edit[] {
    return [...this.lines].flatMap((line) => {
      const { start, end } = this.typed.line(line);
      const added = this.valid.slice(this.valid.line(line)).slice(end - start);
      const text = /^_?([)\]}]+)/.exec(added)?.[1];
      const isPlain = !this.lines.has(line + 1) && !this.typed.slice({ start, end }).includes("#");
      return text && isPlain ? { start: end, end, origin: end - 1, text } : [];
    });
  }

  /** The edits of the valid text, as edits of the typed one. Those that rest on a repair are left out. */
  typedEdits(edits: readonly Edit[]): readonly Edit[] {
    if (this.lines.size === 0) return edits;
    const moved = edits.map((edit) => movedEdit(edit, (offset) => this.toTyped(offset)));
    const isInline = ({ text }: Edit) => !/[\r\n]/.test(text);
    const restsOnRepair = (edit: Edit, index: number) => {
      const original = edits[index]!;
      // The operand before a dot is only the start of a name.
      const isCutShort = edit.end > edit.start && this.typed.content[edit.end] === ".";
      return (
        isCutShort || this.toValid(edit.end) !== original.end || this.typed.slice(edit) !== this.valid.slice(original)
      );
    };
    // The two halves of a wrapper have one origin.
    const spoilt = new Set(moved.filter(restsOnRepair).map(({ origin }) => origin));
    return moved.filter((edit) => !isInline(edit) || !spoilt.has(edit.origin));
  }
}

interface Attempt {
  text: Text;
  source: Source;
  faultyLine: number | undefined;
}

function examine(file: string, text: Text): Attempt {
  const source = new Source(file, text.content);
  const fault = findSyntaxFault(source, [], { isThorough: true });
  return { text, source, faultyLine: fault && text.lineOf(fault.start) };
}

/** Rewrites a line as little as makes the text valid, or else as little as makes this line valid. */
function repairLine(faulty: Attempt, line: number): Attempt {
  const { content } = faulty.text;
  const { start, end } = faulty.text.line(line);
  let best = faulty;
  for (const rewritten of new Set(rewritings(content.slice(start, end)))) {
    const text = new Text(content.slice(0, start) + rewritten.padEnd(end - start) + content.slice(end));
    const attempt = examine(faulty.source.file, text);
    if (attempt.faultyLine === undefined) return attempt;
    if (best === faulty && attempt.faultyLine !== line) best = attempt;
  }
  return best;
}

/** The ways to rewrite a faulty line, from the one that keeps most of it to the one that keeps least. */
function rewritings(line: string): string[] {
  const indent = /^\s*/.exec(line)![0];
  // `x.` becomes `x._` and not `x`, since lowering adds no hint to a result that is not used.
  const named = line.replace(/(?<!\.)\.\s*$/, "._");
  const finished = ["", '"', "'", '}"', "}'"].flatMap((quote) =>
    [named, line].flatMap((each) => finishings(each + quote)),
  );
  return [...finished, ...["0", "if 1:"].map((statement) => indent + statement), ""];
}

function finishings(line: string): string[] {
  const tokens = tokensIfAny(line);
  if (!tokens || (tokens.at(-1)?.kind === "comment" && /["']$/.test(line))) return [];
  const code = tokens.filter(({ kind }) => kind !== "comment");
  const kept = new Set(code.filter((token, index) => !lacksOperand(token, code[index - 1], code[index + 1])));
  let trimmed = line;
  const open: string[] = [];
  for (const token of tokens) {
    const { start, end, text } = token;
    if (!kept.has(token)) trimmed = trimmed.slice(0, start) + " ".repeat(end - start) + trimmed.slice(end);
    if (Object.hasOwn(CLOSERS, text)) open.unshift(CLOSERS[text]!);
    else if (text === open[0]) open.shift();
  }
  return [trimmed, ...["", ":", ": 0"].map((ending) => trimmed + open.join("") + ending)];
}

function lacksOperand(token: Token, previous: Token | undefined, next: Token | undefined): boolean {
  if (token.kind !== "operator" || /^[,([{]$/.test(token.text) || endsOperand(token) || !endsOperand(previous))
    return false;
  return !next || /^[,:=&|)\]}]$/.test(next.text) || (token.text === "." && isKeyword(next));
}

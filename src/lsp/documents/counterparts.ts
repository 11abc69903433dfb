// A server cannot answer for a name that lowering hides, so each gets a counterpart: a place in the lowered text that
// means the same. Where there is none, the name is repeated in a block of extra lines, one name a line.
import { contains, statementAt, type Span } from "../../syntax/statement.ts";
import type { Edit } from "../../engine.ts";
import { copiesIn } from "./copied-members.ts";
import { namesIn, type HiddenName } from "./hidden-names.ts";
import { localBinding } from "./local-bindings.ts";
import { OffsetMap } from "./offset-map.ts";
import type { Repaired } from "./repair.ts";

export interface Counterpart {
  source: Span;
  lowered: Span;
}

/** A member that a generated class declares again, and where the extra lines name it on its possible owners. */
export interface CopiedMember {
  declaration: Span;
  /** A later list counts only if no class in an earlier one has the member. */
  candidates: Span[][];
}

export const shifted = ({ start, end }: Span, distance: number): Span => ({
  start: start + distance,
  end: end + distance,
});

const spanAt = (start: number, text: string): Span => ({ start, end: start + text.length });

export class Counterparts {
  /** The map for lowering's edits together with the extra lines. */
  readonly offsets: OffsetMap;
  readonly extraLines: Span | undefined;
  readonly names: Counterpart[] = [];
  readonly members: CopiedMember[];
  /** The hidden words that have no counterpart, each with whether another file may have a name that means the same. */
  readonly unreachableWords = new Map<string, boolean>();

  constructor(content: string, repaired: Repaired, edits: readonly Edit[]) {
    const hidden = new Map(edits.map((edit) => [edit, namesIn(content.slice(edit.start, edit.end), edit.start)]));
    const copied = edits.flatMap((edit) => copiesIn(edit, hidden, content, repaired));
    const places = [...hidden].flatMap(([edit, names]) =>
      names.map((name) => ({ name, ...placeOf(name, edit, repaired) })),
    );

    const lines = new Set([
      ...places.flatMap(({ name, isGlobal }) => (isGlobal ? name.text : [])),
      ...copied.flatMap(({ candidates }) => candidates.flat()),
    ]);
    const extra = lines.size > 0 ? extraEdit([...lines], content, repaired, edits) : undefined;
    const offsets = (this.offsets = new OffsetMap(extra ? withEdit(edits, extra) : edits));
    this.extraLines = extra && offsets.loweredSpanOf(extra);
    const extraLine = (text: string) => spanAt(this.extraLines!.start + extra!.text.indexOf(`\n${text}\n`) + 1, text);

    for (const { name, edit, index, binding, isGlobal } of places) {
      const root = name.text.split(".")[0]!;
      const bound = binding === undefined ? undefined : this.loweredName(spanAt(binding, root));
      const lowered = isGlobal
        ? extraLine(name.text)
        : index === undefined
          ? bound
          : spanAt(offsets.loweredSpanOf(edit).start + index, name.text);
      const covered = lowered ? lowered.end - lowered.start : 0;
      if (lowered) this.names.push({ source: { start: name.start, end: name.start + covered }, lowered });
      const isLocal = (word: string) => word === root && binding !== undefined && !this.unreachableWords.get(word);
      for (const word of name.text.slice(covered).split(".")) this.unreachableWords.set(word, !isLocal(word));
    }
    this.members = copied.map(({ edit, index, name, candidates }) => ({
      declaration: spanAt(offsets.loweredSpanOf(edit).start + index, name),
      candidates: candidates.map((lines) => lines.map((line) => spanAt(extraLine(line).end - name.length, name))),
    }));
  }

  /** The counterpart of a span that lies within a hidden name. */
  of(span: Span): Span | undefined {
    const name = this.names.find(({ source }) => contains(source, span));
    return name && shifted(span, name.lowered.start - name.source.start);
  }

  private loweredName(name: Span): Span | undefined {
    const lowered = this.offsets.toLowered(name);
    if (this.offsets.toSource(lowered)) return lowered;
    return this.names.find(({ source }) => source.start === name.start && source.end === name.end)?.lowered;
  }
}

/** Where a name's counterpart is: in the text that replaced it, at its local binding, or else in the extra lines. */
function placeOf(
  name: HiddenName,
  edit: Edit,
  repaired: Repaired,
): { edit: Edit; index?: number; binding?: number; isGlobal?: boolean } {
  const kept = namesIn(edit.text, 0).find(
    ({ text, isReference }) => text === name.text && isReference === name.isReference,
  );
  if (kept) return { edit, index: kept.start };
  const offset = repaired.toValid(name.start);
  if (!name.isReference || statementAt(repaired.source.root, offset)?.kind === "import") return { edit };
  const binding = localBinding(repaired.source, offset, name.text.split(".")[0]!);
  return binding === undefined ? { edit, isGlobal: true } : { edit, binding: repaired.toTyped(binding) };
}

/** Inserts the extra lines at the end, where every name is bound, but before a final call or half-typed code. */
function extraEdit(lines: readonly string[], content: string, repaired: Repaired, edits: readonly Edit[]): Edit {
  const body = repaired.source.root.body ?? [];
  let index = body.findLastIndex(({ kind, equals }) => kind !== "simple" || equals >= 0) + 1;
  const lastRepair = Math.max(...repaired.lines);
  if (index > 0 && repaired.source.lineAt(body[index - 1]!.start).line <= lastRepair) index--;
  const continues = (at: number) =>
    body[at]?.inline || /^(elif|else|except|finally)$/.test(body[at]?.kind ?? "") || body[at - 1]?.kind === "decorator";
  while (index > 0 && continues(index)) index--;
  const wanted = index < body.length ? repaired.toTyped(body[index]!.start) : content.length;
  const start = edits.find((edit) => edit.start < wanted && wanted < edit.end)?.start ?? wanted;
  return { start, end: start, origin: start, text: `\n${lines.join("\n")}\n` };
}

/** Adds an edit in order. At its own offset, it follows whole lines and text that closes earlier code. */
function withEdit(edits: readonly Edit[], added: Edit): Edit[] {
  const isBefore = ({ start, end, origin, text }: Edit) =>
    start < added.start || (end === added.start && (origin < start || /[\r\n]$/.test(text)));
  return edits.toSpliced(edits.findLastIndex(isBefore) + 1, 0, added);
}

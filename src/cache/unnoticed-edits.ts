// Finds where two texts differ, provided that it is only in statements of functions that lowering never looked at.
import { namesAffectedBy } from "../resolve/targets.ts";
import { overlapsAny } from "../syntax/reads.ts";
import type { Source } from "../syntax/source.ts";
import { blockEnd, statementsIn, type Span, type Statement } from "../syntax/statement.ts";
import { BodyEdits, type BodyEdit } from "./body-edits.ts";
import type { Input } from "./run-record.ts";

/** Undefined if they differ elsewhere too. */
export function findUnnoticedEdits(before: Source, after: Source, input: Input): BodyEdits | undefined {
  const pairing = new Pairing(before, after, input);
  if (before.scanError || after.scanError || !pairing.pair(before.root, after.root)) return undefined;
  const edits = new BodyEdits(before, after, pairing.edits);
  return edits.areComplete ? edits : undefined;
}

/** The statements of a block between two that are kept, and their lines. */
interface Gap extends Span {
  statements: Statement[];
}

class Pairing {
  readonly edits: BodyEdit[] = [];
  private readonly listed: ReadonlySet<number>;
  private readonly lookups: ReadonlyMap<number, string[]>;

  constructor(
    private readonly before: Source,
    private readonly after: Source,
    private readonly input: Input,
  ) {
    this.listed = new Set(input.blocks);
    this.lookups = new Map(input.names);
  }

  /** `outer` is the function in whose scope the statements stand. */
  pair(old: Statement, current: Statement, outer?: Statement): boolean {
    const [oldBody = [], body = []] = [old.body, current.body];
    const owner = old.kind === "def" ? old : old.kind === "class" ? undefined : outer;
    const kept = oldBody.filter((one) => this.wasRead({ start: one.start, end: blockEnd(one) }));
    const isFree = owner && !this.listed.has(old.start) && hasOwnLines(oldBody, kept) && hasOwnLines(body, []);
    if (isFree) return this.pairAround(kept, old, current, owner);
    return oldBody.length === body.length && oldBody.every((one, index) => this.pair(one, body[index]!, owner));
  }

  /** Each statement that was read must still be there. What stands between those may change. */
  private pairAround(kept: readonly Statement[], old: Statement, current: Statement, owner: Statement): boolean {
    let [oldFrom, from] = [0, 0];
    for (const one of kept) {
      const twin = current.body!.slice(from).find((other) => this.after.slice(other) === this.before.slice(one));
      if (!twin || !hasOwnLines(current.body!, [twin])) return false;
      const gaps = [gapIn(this.before, old, oldFrom, one.index), gapIn(this.after, current, from, twin.index)] as const;
      if (!this.pairGaps(...gaps, owner) || !this.pair(one, twin, owner)) return false;
      [oldFrom, from] = [one.index + 1, twin.index + 1];
    }
    return this.pairGaps(gapIn(this.before, old, oldFrom), gapIn(this.after, current, from), owner);
  }

  private pairGaps(before: Gap, after: Gap, owner: Statement): boolean {
    if (this.before.slice(before) === this.after.slice(after)) return true;
    this.edits.push({ before, after });
    const asked = this.lookups.get(owner.start) ?? [];
    const changesLookup = (source: Source, { statements }: Gap) =>
      statements
        .flatMap((one) => (one.kind === "def" || one.kind === "class" ? one : [one, ...statementsIn(one)]))
        .some((one) => namesAffectedBy(source, one).some((name) => name === "*" || asked.includes(name)));
    return (
      !this.wasRead({ start: before.start, end: Math.max(before.end, before.start + 1) }) &&
      (asked.length === 0 || !(changesLookup(this.before, before) || changesLookup(this.after, after)))
    );
  }

  private wasRead(span: Span): boolean {
    return overlapsAny(this.input.bounds, span);
  }
}

/** Whether a body starts a line, and none of `kept` shares its line with a sibling. */
const hasOwnLines = (body: readonly Statement[], kept: readonly Statement[]): boolean =>
  body[0]?.inline === false && kept.every(({ inline, index }) => !inline && !body[index + 1]?.inline);

function gapIn(source: Source, block: Statement, from: number, to?: number): Gap {
  const body = block.body!;
  const lineAfter = (offset: number) => {
    const end = source.lineEnd(offset);
    return Math.min(end + (source.startsWith("\r\n", end) ? 2 : 1), source.length);
  };
  return {
    start: lineAfter(from > 0 ? blockEnd(body[from - 1]!) : block.end),
    end: to === undefined ? lineAfter(blockEnd(block)) : source.lineStart(body[to]!.start),
    statements: body.slice(from, to),
  };
}

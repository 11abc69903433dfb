// Finds the members that generated code declares again, and the operands that they may come from.
import { blockEnd, childOf, contains, statementAt, type Statement } from "../../syntax/statement.ts";
import { RESERVED } from "../../syntax/tokens.ts";
import type { Edit } from "../../engine.ts";
import type { HiddenName } from "./hidden-names.ts";
import type { Repaired } from "./repair.ts";

const MEMBER = /(?<=^[ \t]+(?:async )?def )\p{ID_Continue}+|(?<=^[ \t]+)\p{ID_Continue}+(?=:)/gmu;

const ASSIGNED = /(?<=^[ \t]+)\p{ID_Continue}+(?= =)/gmu;

export interface MemberCopy {
  edit: Edit;
  /** Where the name stands in the edit's text. */
  index: number;
  name: string;
  /**
   * Where the member may be declared, such as `Named.name`. The first list is for the copy's own intersection.
   * The second is for those nearby, which a builder or a decorator may have taken it from.
   */
  candidates: string[][];
}

export function copiesIn(
  edit: Edit,
  hidden: ReadonlyMap<Edit, HiddenName[]>,
  content: string,
  repaired: Repaired,
): MemberCopy[] {
  const patterns = extendsClass(edit, repaired) ? [MEMBER, ASSIGNED] : /\bclass\b/.test(edit.text) ? [MEMBER] : [];
  const declared = patterns.flatMap((pattern) => [...edit.text.matchAll(pattern)]);
  const members = declared.filter(([name]) => !RESERVED.has(name));
  if (members.length === 0) return [];

  const references = (other: Edit) => hidden.get(other)!.filter(({ isReference }) => isReference);
  const namesOf = (other: Edit) => references(other).map(({ text }) => text);
  const operandsIn = (other: Edit) => {
    // Without `&`, the operands stand in the brackets of a marker.
    const depth = content.slice(other.start, other.end).includes("&") ? 0 : 1;
    return references(other).flatMap((name) => (name.depth === depth ? name.text : []));
  };
  const { root } = repaired.source;
  const statement = statementAt(root, repaired.toValid(edit.origin));
  const definition = statement && childOf(root, statement);
  const extent = definition && {
    start: repaired.toTyped(definition.start),
    end: repaired.toTyped(blockEnd(definition)),
  };
  const edits = [...hidden.keys()];
  const own = edits.filter(({ start, end }) => start <= edit.origin && edit.origin < end).flatMap(operandsIn);
  const nearby = new Set(
    edits.filter((other) => own.length === 0 || (extent && contains(extent, other))).flatMap(namesOf),
  );
  const others = [...nearby].filter((name) => !own.includes(name));
  return members.map(({ 0: name, index }) => {
    const tiers = name.startsWith("__") ? [own] : [own, others];
    return { edit, index, name, candidates: tiers.map((operands) => operands.map((operand) => `${operand}.${name}`)) };
  });
}

/** Whether an edit adds lines to the body of one of the user's classes. */
function extendsClass({ start, text }: Edit, repaired: Repaired): boolean {
  const { source } = repaired;
  const indents = Array.from(text.matchAll(/[\r\n]([ \t]*)\S/g), ([, indent]) => indent!.length);
  if (indents.length === 0) return false;
  const offset = repaired.toValid(start);
  let isClass = false;
  for (let block: Statement | undefined = source.root; block;) {
    if (block.kind === "class" || block.kind === "def") isClass = block.kind === "class";
    const last: Statement | undefined = block.body?.findLast((statement) => statement.start < offset);
    block = last?.isHeader && last.start - source.lineStart(last.start) < Math.min(...indents) ? last : undefined;
  }
  return isClass;
}

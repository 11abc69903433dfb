import type { PartialParse, Tree, TreeCursor } from "@lezer/common";
import { parser } from "@lezer/python";
import { maskGaps } from "./masking.ts";
import type { Span } from "./statement.ts";
import { ScanError } from "./strings.ts";
import { templateOf, treeOf } from "./templates.ts";

/** Recovery from errors is slow, and its result is of no use here. */
const strictParser = parser.configure({ strict: true });
/** Each operator of a chain is a level. Beyond 2,500, Lezer flattens the tree without a word. */
const MAX_TREE_DEPTH = 1000;

/** A node of Lezer's tree, with offsets in the file and the text as it was before masking. */
export class Node implements Span {
  readonly children: Node[] = [];

  constructor(
    readonly name: string,
    readonly start: number,
    readonly end: number,
    private readonly fragment: Fragment,
  ) {}

  get text(): string {
    return this.fragment.text.slice(this.start - this.fragment.start, this.end - this.fragment.start);
  }

  child(name: string): Node | undefined {
    return this.children.find((child) => child.name === name);
  }

  /** The star of a type parameter, which masking may have hidden from the grammar. */
  get starsBefore(): string {
    return /(\**)\s*$/.exec(this.fragment.text.slice(0, this.start - this.fragment.start))![1]!;
  }
}

export class DepthError extends RangeError {
  /** `offset` is where the statement starts. */
  constructor(readonly offset: number) {
    super(`this statement is nested more than ${MAX_TREE_DEPTH} levels deep`);
  }
}

/** A piece of a file, and its offset there. */
export interface Fragment {
  text: string;
  start: number;
}

/** Parses one statement, given as `readable`. Returns the offset of the fault if no masking gets it through. */
export function parseFragment(fragment: Fragment, readable: string): Node | number {
  let result = attempt(fragment, readable);
  try {
    if (typeof result === "number") result = attempt(fragment, maskGaps(readable, false));
    if (typeof result === "number") result = attempt(fragment, maskGaps(readable, true));
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
  }
  return result;
}

function attempt(fragment: Fragment, readable: string): Node | number {
  const template = templateOf(readable);
  const tree = template ? treeOf(template, parse) : parse(readable);
  const place = (offset: number) => fragment.start + (template ? template.offsets[offset]! : offset);
  if (typeof tree === "number") return Math.min(place(tree), fragment.start + fragment.text.length);
  const faults: number[] = [];
  const [statement, surplus] = copy(tree.cursor(), { fragment, place, faults }, 0).children;
  const fault = faults[0] ?? surplus?.start;
  return statement && fault === undefined ? statement : (fault ?? fragment.start);
}

/** The tree, or the offset beyond which the grammar could not go. */
function parse(text: string): Tree | number {
  const run: PartialParse & { bigReductionCount?: number } = strictParser.startParse(`${text}\n`);
  try {
    for (;;) {
      // Lezer would give up on a valid chain of some 300 operators. MAX_TREE_DEPTH guards the stack in its place.
      run.bigReductionCount = 0;
      const tree = run.advance();
      if (tree) return tree;
    }
  } catch (error) {
    if (error instanceof SyntaxError) return run.parsedPos;
    throw error;
  }
}

interface Copying {
  fragment: Fragment;
  /** Turns an offset in the tree into one in the file. */
  place: (offset: number) => number;
  faults: number[];
}

function copy(cursor: TreeCursor, copying: Copying, depth: number): Node {
  const { fragment, place, faults } = copying;
  if (depth > MAX_TREE_DEPTH) throw new DepthError(fragment.start);
  const node = new Node(cursor.name, place(cursor.from), place(cursor.to), fragment);
  if (cursor.firstChild()) {
    do if (cursor.name !== "Comment") node.children.push(copy(cursor, copying, depth + 1));
    while (cursor.nextSibling());
    cursor.parent();
  }
  const fault = cursor.type.isError ? node : legacySyntaxIn(node);
  if (fault) faults.push(fault.start);
  return node;
}

/** The grammar still has these statements of Python 2. */
const legacySyntaxIn = (node: Node): Node | undefined =>
  node.name === "PrintStatement" ? node : node.name === "RaiseStatement" ? node.child(",") : undefined;

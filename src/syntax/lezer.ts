import type { PartialParse, Tree, TreeCursor } from "@lezer/common";
import { parser } from "@lezer/python";
import { maskGaps } from "./masking.ts";
import type { Span } from "./statement.ts";
import { ScanError } from "./strings.ts";
import { templateOf } from "./templates.ts";

/** Recovery from errors is slow, and its result is of no use here. */
const strictParser = parser.configure({ strict: true });
/** Each operator of a chain is a level. Beyond 2,500, Lezer flattens the tree without a word. */
const MAX_TREE_DEPTH = 1000;
const MAX_TEMPLATES = 4096;
/** A longer one is not kept, since it is unlikely to come again. */
const MAX_TEMPLATE_LENGTH = 200;
const NO_CHILDREN: readonly Node[] = [];

/** A node of Lezer's tree, with offsets in the text that was parsed. */
interface Shape extends Span {
  name: string;
  children: Shape[];
}

/** The same with offsets in the file and the text as it was before masking. */
export class Node implements Span {
  constructor(
    readonly name: string,
    readonly start: number,
    readonly end: number,
    readonly children: readonly Node[],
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
  const read = template ? readTemplate(template.text) : readShape(readable);
  if (read === undefined) throw new DepthError(fragment.start);
  const startOf = (offset: number) =>
    fragment.start + (template ? (template.starts[offset] ?? readable.length) : offset);
  const endOf = (offset: number) =>
    fragment.start + (template ? (template.ends[offset - 1] ?? readable.length) : offset);
  if (typeof read === "number") return Math.min(startOf(read), fragment.start + fragment.text.length);
  const placed = ({ name, start, end, children }: Shape): Node =>
    new Node(name, startOf(start), endOf(end), children.length > 0 ? children.map(placed) : NO_CHILDREN, fragment);
  return placed(read);
}

const templates = new Map<string, ReturnType<typeof readShape>>();

function readTemplate(text: string): ReturnType<typeof readShape> {
  if (text.length > MAX_TEMPLATE_LENGTH) return readShape(text);
  if (templates.size >= MAX_TEMPLATES) templates.clear();
  if (!templates.has(text)) templates.set(text, readShape(text));
  return templates.get(text);
}

/** The offset of the first fault, if there is one. Undefined for a tree that is too deep. */
function readShape(text: string): Shape | number | undefined {
  const tree = parse(text);
  if (typeof tree !== "object") return tree;
  const faults: number[] = [];
  const script = copy(tree.cursor(), faults, 0);
  if (!script) return undefined;
  const [statement, surplus] = script.children;
  return faults[0] ?? surplus?.start ?? statement ?? 0;
}

/** The tree, or the offset beyond which the grammar could not go. Undefined if building it exhausts the stack. */
function parse(text: string): Tree | number | undefined {
  const run: PartialParse & { bigReductionCount?: number } = strictParser.startParse(`${text}\n`);
  try {
    for (;;) {
      // Lezer would give up on a valid chain of some 300 operators. MAX_TREE_DEPTH guards the stack in its place.
      // The field is private, so package.json pins @lezer/lr.
      run.bigReductionCount = 0;
      const tree = run.advance();
      if (tree) return tree;
    }
  } catch (error) {
    if (error instanceof SyntaxError) return run.parsedPos;
    if (error instanceof RangeError && text.length > MAX_TREE_DEPTH) return undefined;
    throw error;
  }
}

function copy(cursor: TreeCursor, faults: number[], depth: number): Shape | undefined {
  if (depth > MAX_TREE_DEPTH) return undefined;
  const node: Shape = { name: cursor.name, start: cursor.from, end: cursor.to, children: [] };
  if (cursor.firstChild()) {
    do {
      const child = copy(cursor, faults, depth + 1);
      if (!child) return undefined;
      if (child.name !== "Comment") node.children.push(child);
    } while (cursor.nextSibling());
    cursor.parent();
  }
  const fault = cursor.type.isError ? node : legacySyntaxIn(node);
  if (fault) faults.push(fault.start);
  return node;
}

/** The grammar still has these statements of Python 2. */
function legacySyntaxIn(node: Shape): Shape | undefined {
  if (node.name === "RaiseStatement") return node.children.find(({ name }) => name === ",");
  return node.name === "PrintStatement" ? node : undefined;
}

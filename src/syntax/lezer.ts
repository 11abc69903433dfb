import type { TreeCursor } from "@lezer/common";
import { parser } from "@lezer/python";
import { maskGaps } from "./masking.ts";
import type { Span } from "./statement.ts";
import { ScanError } from "./strings.ts";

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
  const cursor = parser.parse(`${readable}\n`).cursor();
  const faults: number[] = [];
  const [statement, surplus] = copy(cursor, fragment, faults).children;
  const fault = faults[0] ?? surplus?.start;
  if (statement && fault === undefined) return statement;
  return Math.min(fault ?? fragment.start, fragment.start + fragment.text.length);
}

function copy(cursor: TreeCursor, fragment: Fragment, faults: number[]): Node {
  const node = new Node(cursor.name, fragment.start + cursor.from, fragment.start + cursor.to, fragment);
  // The grammar has Python 2's print statement.
  if (cursor.type.isError || node.name === "PrintStatement") faults.push(node.start);
  if (cursor.firstChild()) {
    do if (cursor.name !== "Comment") node.children.push(copy(cursor, fragment, faults));
    while (cursor.nextSibling());
    cursor.parent();
  }
  return node;
}

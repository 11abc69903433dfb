// A file's statements, as rows of numbers. Few are ever looked at, so objects are made for one block at a time.
import { BLOCK_KINDS, type Statement, type StatementKind } from "./statement.ts";

/** A kind is stored as its index here. */
export const KINDS: readonly StatementKind[] = ["simple", "return", "import", "decorator", "module", ...BLOCK_KINDS];

export const MODULE_ROW = 0;
/** No statement leads back to the module, so its row also stands for "none". */
export const NO_ROW = 0;

export const INLINE = 32;
export const HAS_BODY = 64;

const KIND_AND_FLAGS = 0;
const START = 1;
const END = 2;
const EQUALS = 3;
const NEXT = 4;
const LAST_CHILD = 5;
const WIDTH = 6;

/** Rows are in source order, so a body starts in the row after its header. */
export class Outline {
  private count = 0;

  constructor(private cells: Int32Array = new Int32Array(WIDTH << 12)) {}

  /** Undefined for bytes that are cut short, or are in another machine's order. */
  static fromBytes(bytes: Uint8Array): Outline | undefined {
    const cells = new Int32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2);
    return cells.at(-1) === cells.length ? new Outline(cells.subarray(0, -1)) : undefined;
  }

  toBytes(): Uint8Array {
    return new Uint8Array(Int32Array.from([...this.cells, this.cells.length + 1]).buffer);
  }

  clear(): void {
    this.count = 0;
    this.append(KINDS.indexOf("module") | HAS_BODY, 0, 0, -1);
  }

  /** Adds a statement at the end of a body, and returns its row. */
  add(parent: number, kindAndFlags: number, start: number, end: number, equals: number): number {
    const row = this.append(kindAndFlags, start, end, equals);
    const previous = this.lastIn(parent);
    if (previous !== NO_ROW) this.cells[previous * WIDTH + NEXT] = row;
    this.cells[parent * WIDTH + LAST_CHILD] = row;
    return row;
  }

  /** With no room to spare, and not to be added to. */
  copy(): Outline {
    return new Outline(this.cells.slice(0, this.count * WIDTH));
  }

  kindOf(row: number): StatementKind {
    return KINDS[this.cells[row * WIDTH + KIND_AND_FLAGS]! & (INLINE - 1)]!;
  }

  isInline(row: number): boolean {
    return (this.cells[row * WIDTH + KIND_AND_FLAGS]! & INLINE) !== 0;
  }

  hasBody(row: number): boolean {
    return (this.cells[row * WIDTH + KIND_AND_FLAGS]! & HAS_BODY) !== 0;
  }

  startOf(row: number): number {
    return this.cells[row * WIDTH + START]!;
  }

  endOf(row: number): number {
    return this.cells[row * WIDTH + END]!;
  }

  equalsOf(row: number): number {
    return this.cells[row * WIDTH + EQUALS]!;
  }

  firstIn(row: number): number {
    return this.lastIn(row) === NO_ROW ? NO_ROW : row + 1;
  }

  lastIn(row: number): number {
    return this.cells[row * WIDTH + LAST_CHILD]!;
  }

  nextAfter(row: number): number {
    return this.cells[row * WIDTH + NEXT]!;
  }

  /** Makes a new tree of objects each time. */
  toStatements(): Statement {
    return new LazyStatement(this, MODULE_ROW, undefined, 0);
  }

  private append(kindAndFlags: number, start: number, end: number, equals: number): number {
    const first = this.count * WIDTH;
    if (first === this.cells.length) this.grow();
    const { cells } = this;
    cells[first + KIND_AND_FLAGS] = kindAndFlags;
    cells[first + START] = start;
    cells[first + END] = end;
    cells[first + EQUALS] = equals;
    cells[first + NEXT] = cells[first + LAST_CHILD] = NO_ROW;
    return this.count++;
  }

  private grow(): void {
    const larger = new Int32Array(this.cells.length * 4);
    larger.set(this.cells);
    this.cells = larger;
  }
}

class LazyStatement implements Statement {
  readonly kind: StatementKind;
  readonly start: number;
  readonly end: number;
  private statements: Statement[] | undefined = undefined;

  constructor(
    private readonly outline: Outline,
    private readonly row: number,
    readonly parent: LazyStatement | undefined,
    readonly index: number,
  ) {
    this.kind = outline.kindOf(row);
    this.start = outline.startOf(row);
    this.end = outline.endOf(row);
  }

  get equals(): number {
    return this.outline.equalsOf(this.row);
  }

  get inline(): boolean {
    return this.outline.isInline(this.row);
  }

  get isHeader(): boolean {
    return this.outline.hasBody(this.row);
  }

  get body(): Statement[] | undefined {
    return this.statements ?? this.readBody();
  }

  childAt(offset: number): Statement | undefined {
    const body = this.body ?? [];
    let low = 0;
    for (let high = body.length; low < high;) {
      const middle = (low + high) >> 1;
      if (body[middle]!.start <= offset) low = middle + 1;
      else high = middle;
    }
    return body[low - 1];
  }

  private readBody(): Statement[] | undefined {
    if (!this.isHeader) return undefined;
    const { outline } = this;
    const body: Statement[] = [];
    for (let row = outline.firstIn(this.row); row !== NO_ROW; row = outline.nextAfter(row))
      body.push(new LazyStatement(outline, row, this, body.length));
    return (this.statements = body);
  }
}

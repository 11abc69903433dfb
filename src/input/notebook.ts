// A Jupyter notebook as one Python module: its code cells in order, with a comment line between them.
import { splitLines } from "./encoding.ts";

export const isNotebook = (file: string): boolean => file.endsWith(".ipynb");

const SEPARATOR = "# protomerge: next cell";
/** Goes before a line of IPython's own syntax, to make Python of it. */
const MASK = "pass  # protomerge: ";
/** Matches the indentation of `%magic`, `!command`, `?name`, `name?` and `name = !command`. */
const IPYTHON_LINE = /^[ \t]*(?=(?:\w[\w, ]*=\s*)?(?:%%?[a-z]|![^=]|\?)|[\w.]+\?+$)/i;
/** A cell magic whose body is not Python, such as `%%bash`. */
const FOREIGN_CELL = /^\s*%%(?!(?:capture|debug|ipytest|prun|pypy|python3?|time|timeit)\b)/;

interface NotebookJson {
  cells: { cell_type?: unknown; source?: string | string[] }[];
  metadata?: { language_info?: { name?: unknown } };
}

interface CodeCell {
  /** Counts all cells, from 1. */
  number: number;
  lines: string[];
}

export class Notebook {
  readonly cells: CodeCell[] = [];
  private readonly json: NotebookJson = { cells: [] };

  /** One that is malformed or in another language has no cells, and is left to the checker. */
  constructor(bytes: Buffer | undefined) {
    try {
      this.json = JSON.parse(new TextDecoder().decode(bytes)) as NotebookJson;
      if ((this.json.metadata?.language_info?.name ?? "python") !== "python") return;
      this.cells = this.json.cells.flatMap(({ cell_type: type, source = "" }, index) =>
        type === "code" ? { number: index + 1, lines: splitLines([source].flat().join("")) } : [],
      );
    } catch {
      // The checker says what is wrong with it.
    }
  }

  /** The text of the module. */
  get python(): string {
    return this.cells.map(({ lines }) => masked(lines).join("\n")).join(`\n${SEPARATOR}\n`) + "\n";
  }

  /** The notebook's bytes, with its code cells taken from an edited module. */
  withPython(python: string): Buffer {
    const sources = python.replaceAll(MASK, "").split(`\n${SEPARATOR}\n`);
    const sourceOf = new Map(this.cells.map(({ number }, index) => [number, sources[index]]));
    const cells = this.json.cells.map((cell, index) => ({ ...cell, source: sourceOf.get(index + 1) ?? cell.source }));
    return Buffer.from(JSON.stringify({ ...this.json, cells }));
  }
}

function masked(lines: readonly string[]): string[] {
  const isForeign = FOREIGN_CELL.test(lines.join("\n"));
  return lines.map((line) => (isForeign ? MASK + line : line.replace(IPYTHON_LINE, `$&${MASK}`)));
}

/** For each code cell, how many lines of the module come before it. The module may be lowered. */
export const cellOffsets = (lines: readonly string[]): number[] => [
  0,
  ...lines.flatMap((line, index) => (line === SEPARATOR ? index + 1 : [])),
];

// What is skipped or read without Lezer, for speed, must mean the same as if it had been parsed.
import fs from "node:fs";
import path from "node:path";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { parser } from "@lezer/python";
import fc from "fast-check";
import { lowerSource } from "../src/index.ts";
import { SourceFile } from "../src/input/source-file.ts";
import { savedOutline, TYPESHED } from "../src/input/typeshed.ts";
import { evidentParameters } from "../src/resolve/targets.ts";
import { Outline } from "../src/syntax/outline.ts";
import { readPlainImport } from "../src/syntax/plain-imports.ts";
import { scan } from "../src/syntax/scanner.ts";
import { Source } from "../src/syntax/source.ts";
import { templateOf } from "../src/syntax/templates.ts";
import { PROTOCOLS } from "./support/project.js";
import { parseAll } from "./support/python.js";

const seed = Number(process.env.SEED ?? 1);
const oneOf = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((all) => all.join(""));
const listOf = (item) =>
  fc.tuple(fc.array(item, { maxLength: 3 }), oneOf(", ", ",", ",\n ")).map(([items, comma]) => items.join(comma));

function firstStatement(text) {
  const source = new Source("shortcut.py", text);
  return { source, statement: source.scanError ? undefined : source.root.body[0] };
}

test("a plain import is valid, and reads as Lezer reads it", () => {
  const name = oneOf("a", "B_1", "match", "a.b", "a", "*", "class", "None", "1a", "é", "a.if", "a.");
  const names = listOf(joined(name, oneOf("", "", " as c", " as c.d", " as in", " AS c")));
  const text = joined(
    oneOf("", "from a ", "from a.b ", "from . ", "from ..a ", "from if ", "from a. ", "from "),
    oneOf("import "),
    fc.oneof(
      joined(names, oneOf("", "", ",")),
      joined(oneOf("(", "(\n  ", "(  # a, b\n"), names, oneOf(")", ",\n)", " )", ",,)", ") a")),
    ),
  );
  const plain = fc.sample(text, { seed, numRuns: 10_000 }).filter((one) => {
    const { statement } = firstStatement(one);
    return statement?.end === one.length && readPlainImport(one, 0);
  });
  expect(plain.length).toBeGreaterThan(100);
  const verdicts = parseAll(plain);
  expect(plain.filter((_, index) => !verdicts[index].tree)).toEqual([]);
  for (const one of plain) {
    const withTab = one.replace(" ", "\t");
    const { source, statement } = firstStatement(withTab);
    expect(readPlainImport(withTab, 0)).toBeUndefined();
    expect(readPlainImport(one, 0)).toEqual(source.syntaxOf(statement));
  }
});

test("evident parameters are the ones that Lezer finds", () => {
  const parameter = joined(
    oneOf("a", "b_1", "*c", "**d", "*", "/"),
    oneOf("", "", ": e.F | None", "=g", " = -1.5", "=lambda h, i: h", "=(j, k)", '="l, m"', "  # n, o\n"),
  );
  const headers = fc.sample(joined(oneOf("def f(", "async def f("), listOf(parameter), oneOf("): ...")), {
    seed,
    numRuns: 1000,
  });
  const pairs = headers.map(firstStatement).flatMap(({ source, statement }) => {
    const evident = statement && evidentParameters(source, statement);
    const parsed = evident && source.syntaxOf(statement).parameters;
    return parsed ? [[evident.filter(Boolean), parsed.map(({ name }) => name)]] : [];
  });
  expect(pairs.length).toBeGreaterThan(100);
  for (const [evident, parsed] of pairs) expect(evident).toEqual(parsed);
});

test("a template has the tree of its statement, or is refused like it", () => {
  const words = ["a", "b_1", "é", "if", "not", "in", "lambda", "print", "1", "1.e5", "0x1f", "...", "None"];
  const strings = [`"s"`, `''`, `rb'\\'#'`, `"""\n)"""`, `f"{a} #"`];
  const gap = oneOf("", "", " ", "  ", "\t");
  const { expression } = fc.letrec((tie) => {
    const inBrackets = oneOf("", " ", "\n  ", " # c'(\n", "\r\n");
    const list = joined(inBrackets, listOf(joined(oneOf("", "", "k=", "k = ", "*"), tie("expression"))), inBrackets);
    const operator = oneOf("&", "|", "<=", "< =", "**", "* *", "-", " if a else ", " is not ", ".", " ", "\\\n+");
    return {
      expression: fc.oneof(
        { maxDepth: 3 },
        oneOf("a", "a", "a", ...words, ...strings),
        joined(tie("expression"), gap, operator, gap, tie("expression")),
        joined(
          oneOf("", "a", "a "),
          fc.oneof(joined(oneOf("("), list, oneOf(")")), joined(oneOf("["), list, oneOf("]"))),
        ),
      ),
    };
  });
  const nodesOf = (text, startOf, endOf) => {
    const nodes = [];
    try {
      parser
        .configure({ strict: true })
        .parse(`${text}\n`)
        .iterate({
          enter({ name, from, to }) {
            if (!/Script|Comment|Escape/.test(name)) nodes.push([name, startOf(from), endOf(to)].join());
          },
        });
    } catch {
      return undefined;
    }
    return nodes;
  };
  const statements = fc.sample(joined(oneOf("x = ", "x: ", "return "), expression), { seed, numRuns: 2000 });
  const valid = statements.filter((statement) => {
    const template = templateOf(statement);
    const whole = nodesOf(statement, Number, Number);
    if (!template || !whole || /1\.e5|\d\s*\.|\d[a-zé]/.test(statement)) return false;
    const short = nodesOf(
      template.text,
      (at) => template.starts[at],
      (at) => template.ends[at - 1],
    );
    expect([statement, short]).toEqual([statement, whole]);
    return true;
  });
  expect(valid.length).toBeGreaterThan(300);
  const passing = statements.filter((one) => templateOf(one) && nodesOf(templateOf(one).text, Number, Number));
  expect(passing.filter((one) => !nodesOf(one, Number, Number))).toEqual([]);
});

describe("strings and comments", () => {
  const HEAD = `import typing as t\nfrom typing import cast, cast as as_type\n${PROTOCOLS}\n`;
  const LONG = `"${"data & more ".repeat(40)}"`;

  test.each([
    'x = as_type("§", 1)',
    `x = [${LONG}, as_type("§", 1)]`,
    `x = [${LONG}, f"{cast(§, 1)}"]`,
    'x = t . cast("§", 1)',
    'x = cast \\\n  ("§", 1)',
    'x = ｃast("§", 1)',
    'x = list ["§"]',
    '(x): "§" = 1',
    'f(a=1).x: "§"',
    'type \\\n X = "§"',
    'x = "#", cast(§, 1)',
    "x = '''\n# ''', cast(§, 1)",
    'x = f"""\n# {cast(§, 1)}\n"""',
    `x = "${"-".repeat(300)}#${"-".repeat(100)}".join, cast(§, 1)`,
  ])("hide no intersection: %j", (form) => {
    const { code, diagnostics } = lowerSource(`${HEAD}${form.replace("§", "Reads & Seeks")}\n`);
    expect(diagnostics).toEqual([]);
    expect(code.slice(-form.length - "_Anon_1".length)).toBe(`${form.replace("§", "_Anon_1")}\n`);
  });

  test.each(['x = "Reads & Seeks"', 'print("Reads & Seeks")', "x = 1  # Reads & Seeks", 'x = {"Intersection": "&"}'])(
    "stay as they are: %j",
    (line) => {
      const text = `${HEAD}${line}\n`;
      expect(lowerSource(text)).toEqual({ code: text, map: undefined, diagnostics: [] });
    },
  );
});

test("a search in a file's bytes finds all that its text holds", () => {
  const word = fc.string({ unit: oneOf(..."aIx_yé&"), minLength: 1, maxLength: 8 });
  const encodings = oneOf(["", "utf8"], ["# coding: latin-1\n", "latin1"], ["\uFEFF", "utf16le"]);
  const property = fc.property(word, word, word, word, encodings, (before, part, after, other, [head, encoding]) => {
    const text = head + before + part + after;
    const file = new SourceFile({ data: Buffer.from(text, encoding), mode: 0o644 });
    expect([file.mayHold(part), file.mayHold(`Z${other}`)]).toEqual([true, false]);
  });
  fc.assert(property, { seed, numRuns: 500 });
});

test("the outlines that the build saves are what the scanner gives, and a damaged one is not used", () => {
  for (const name of ["builtins.pyi", "typing.pyi", "os/__init__.pyi"]) {
    const stub = fs.readFileSync(path.join(TYPESHED, name));
    const bytes = Buffer.from(scan(stub.toString()).outline.toBytes());
    expect(bytes.equals(savedOutline(path.join(TYPESHED, name), stub.length).toBytes())).toBe(true);
    expect(Outline.fromBytes(bytes.subarray(0, 1000))).toBeUndefined();
    expect(Outline.fromBytes(bytes.swap32())).toBeUndefined();
  }
});

test.each(["\n", "\r\n", "\r"])("a map is exact across the pieces in which it is encoded: %j", (newline) => {
  // An odd length, so that over the file each character falls on the edge of a piece.
  const line = "total_é = 10 *  xy".padEnd(21 - newline.length);
  const text = `${PROTOCOLS}\nx: Reads & Seeks\n${`${line}\n`.repeat(5000)}`.replaceAll("\n", newline);
  const { code, map } = lowerSource(text);
  const shift = code.split(newline).length - text.split(newline).length;
  const first = PROTOCOLS.split("\n").length + 2;
  const found = [];
  eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
    if (originalLine >= first)
      found.push([generatedLine - shift, generatedColumn, originalLine, originalColumn].join());
  });
  const tokens = (number) => [0, 8, 10, 13, 16].map((column) => [number, column, number, column].join());
  expect(found).toEqual(Array.from({ length: 5000 }, (_, index) => tokens(first + index)).flat());
});

// Fuzzes the scanner and the search for syntax errors against Python's tokenizer and parser.
import fc from "fast-check";
import { findSyntaxFault } from "../src/syntax/faults.ts";
import { Source } from "../src/syntax/source.ts";
import { descendantsOf } from "../src/syntax/statement.ts";
import { askPython } from "./support/python.js";

const seed = Number(process.env.SEED ?? 1);
const oneOf = fc.constantFrom;
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const several = (part, maxLength, separator = "") => fc.array(part, { maxLength }).map((all) => all.join(separator));

const gap = oneOf(" ", " ", " ", " ", "  ", "\t", "\f", " \\\n ");
const innerGap = oneOf("", "", " ", "\n", "  # it's ) \"\n", "\\\n");
const content = several(oneOf(..."a#:;()[& é", "\\\\", "\\'", '\\"', "\\\n", "{{", "}}", "\\N{EN DASH}"), 4);
const quoted = (prefixes, inside) =>
  fc
    .tuple(oneOf(...prefixes), oneOf("'", '"', "'''", '"""'), inside)
    .map(([prefix, quote, text]) => prefix + quote + text + quote);

const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const field = joined("{ ", inner, oneOf("", "!r", "=", ":>{a}", ":#x", ":'", "\n"), "}");
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      oneOf(
        "a",
        "match",
        "case",
        "type",
        "iffy",
        "lambdas",
        "print",
        "é",
        "f",
        "1",
        "2.",
        "0xf",
        "1e-3",
        "...",
        "None",
      ),
      quoted(["", "", "r", "u", "R"], content),
      quoted(["f", "F", "rf", "fR"], several(fc.oneof(content, field), 3)),
      joined(inner, gap, oneOf(..."+-*/%@&|^<>", "**", "//", "==", "!=", "<=", "and", "not in", "is not"), gap, inner),
      joined("(", innerGap, oneOf("", "", "b := ", "yield ", "not ", "await ", "-"), inner, innerGap, ")"),
      joined(oneOf("[", "f([", "a[["), innerGap, oneOf("", "*"), inner, ",", innerGap, inner, "]").map((text) =>
        text.startsWith("f(") ? `${text})` : text.startsWith("a[") ? `${text}]` : text,
      ),
      joined("{", inner, innerGap, ":", inner, "}"),
      joined("a[", inner, ":", oneOf("", ":", "1, ::2"), "]"),
      joined("f(k=", inner, oneOf(")", ", *a, **b).c")),
      joined("[", inner, " for ", oneOf("a", "a,", "*a, b"), " in a", oneOf("", " if a"), "]"),
      joined("lambda", oneOf("", " a", " a, /", " *a, b=1,", " a=lambda: 1"), ":", gap, inner),
      joined(inner, " if a else ", inner),
    ),
  };
});

const simple = fc.oneof(
  expression,
  joined(
    oneOf("a =", "a, =", "a: int =", "match:", "a[1:] +=", "return", "assert", "raise", "type X ="),
    gap,
    expression,
  ),
  oneOf("pass", "import a.b as c", "from . import (a,\n b)", "from a import *", "del a", "yield", "global g"),
);
const line = joined(
  fc.array(simple, { minLength: 1, maxLength: 2 }).map((all) => all.join("; ")),
  oneOf("", "", ";", " ", "  # a: 'b"),
  oneOf("\n", "\n", "\n", "\n\n", "\n\f\n", "\n   # (\n", "\n \t\n"),
);

/** A block is a function of its indentation. */
const { block } = fc.letrec((tie) => {
  const body = fc.oneof(
    line.map((text) => () => ` ${text}`),
    fc.tuple(oneOf(" ", "    ", "\t"), tie("block")).map(
      ([unit, inner]) =>
        (margin) =>
          `\n${inner(margin + unit)}`,
    ),
  );
  const clauses = (...headers) =>
    fc
      .tuple(...headers.map((header) => fc.tuple(joined(...header), body)))
      .map((all) => (margin) => all.map(([header, rest]) => `${margin}${header}:${rest(margin)}`).join(""));
  const compound = fc.oneof(
    clauses([oneOf("if", "while", "with", "async with", "for a in", "async  for a, in"), gap, expression]),
    clauses(["if", gap, expression], ["elif(", expression, ")"], ["else"]),
    clauses(["try"], ["except", oneOf("", " A as e", "* (A, B)")], ["finally "]),
    clauses([
      oneOf("def", "async def"),
      gap,
      "f",
      oneOf("", "[T: int = int]"),
      "(a: ",
      expression,
      ") -> ",
      expression,
    ]),
    clauses(["class", gap, "C", oneOf("", "()", "(a, b=1)")]),
    fc.tuple(expression, clauses(["case", gap, oneOf("_", "[a, *b]", "{'a': 1}", "A(b=1) | 2 if a")])).map(
      ([subject, cases]) =>
        (margin) =>
          `${margin}match ${subject}:\n${cases(`${margin} `)}`,
    ),
    expression.map((decorator) => (margin) => `${margin}@${decorator}\n${margin}def f(): pass\n`),
  );
  const statement = fc.oneof(
    { maxDepth: 2 },
    line.map((text) => (margin) => margin + text),
    compound,
  );
  return {
    block: fc
      .array(statement, { minLength: 1, maxLength: 2 })
      .map((all) => (margin) => all.map((each) => each(margin)).join("")),
  };
});

const program = fc
  .tuple(block, oneOf("\n", "\n", "\r\n", "\r"), fc.boolean())
  .map(([write, end, isTrimmed]) => (isTrimmed ? write("").trimEnd() : write("")).replaceAll("\n", end));

const damaged = fc
  .tuple(program, fc.nat(), fc.nat(2), oneOf("", ..."\"'\\#(){}[]:;=,.*@\n\t\f f", '"""', " if ", "lambda "))
  .map(([text, place, removed, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + removed);
  });

/** As outline.py gives it: the first statement after a header's colon is part of the header's piece. */
function piecesOf(source, block = source.root, depth = 0) {
  return block.body.flatMap((statement) => {
    const inline = statement.body?.[0]?.inline ? statement.body : [];
    const spans = [{ start: statement.start, end: (inline[0] ?? statement).end }, ...inline.slice(1)];
    const own = spans.map((span) => [depth, source.slice(span).replace(/\s/g, "")]);
    return statement.body && inline.length === 0 ? [...own, ...piecesOf(source, statement, depth + 1)] : own;
  });
}

describe.each([
  ["generated programs", program, 2000],
  ["the same with a slip of the finger", damaged, 4000],
])("%s", (_, arbitrary, numRuns) => {
  let samples, valid;
  const shortestOf = (failures) =>
    failures
      .map(({ text }) => text)
      .sort((a, b) => a.length - b.length)
      .slice(0, 3);

  beforeAll(() => {
    const texts = fc.sample(arbitrary, { seed, numRuns });
    const outlines = askPython("outline.py", texts);
    samples = texts.map((text, index) => ({ text, source: new Source("fuzz.py", text), expected: outlines[index] }));
    valid = samples.filter(({ expected }) => expected);
    expect(valid.length).toBeGreaterThan(numRuns / 10);
  });

  test("the scanner cuts valid code where tokenize does", () => {
    const differs = ({ source, expected }) =>
      source.scanError || JSON.stringify(piecesOf(source)) !== JSON.stringify(expected);
    expect(shortestOf(valid.filter(differs))).toEqual([]);
  });

  test("no statement of valid code is refused", () => {
    const isRefused = ({ source }) => findSyntaxFault(source, descendantsOf(source.root), { isThorough: true });
    expect(shortestOf(valid.filter(isRefused))).toEqual([]);
  });

  test("invalid code causes no crash, and gets a place and a message", () => {
    const invalid = samples.filter(({ expected }) => !expected);
    const faults = invalid.flatMap(
      ({ source }) => findSyntaxFault(source, descendantsOf(source.root), { isThorough: true }) ?? [],
    );
    for (const { start, end, message } of faults)
      expect(start <= end && start >= 0 && !message.includes("undefined")).toBe(true);
    expect(faults.length).toBeGreaterThan(0);
  });
});

import { lowerSource } from "../src/index.ts";
import { PROTOCOLS, USE } from "./support/project.js";
import { parseAll } from "./support/python.js";

const HEAD = `from typing import cast\n${PROTOCOLS}\n`;
const HEAD_LINES = HEAD.split("\n").length - 1;
const inFunction = (code) => `async def run(a, b):\n${code.replace(/^/gm, "    ")}\n`;

/** `$` stands for a value and `§` for a type: once with an intersection, and once without. */
const VALID = [
  "x = (yield), $",
  "x: § = yield",
  "f($, (yield))\nyield",
  "x = $, 20., 1.e5, 1..real, 0_0, 00, 0XFF, 1_000j, 09.5, .5",
  "x = $ if 1else 0x1for a",
  "with $ as b.c: pass",
  "with $ as (b, c), a as [d, *e]: pass",
  "with ($) as f: pass",
  "with (\n    $ as f,\n    b as g,\n): pass",
  "async with $ as f[0]: pass",
  "match $:\n    case B(): x: §",
  "match a, $:\n    case (1 | -2 + 3j) as n, *_ if $: pass",
  "match *a, $:\n    case {'k': [c, *d], b.c: None, **e}: pass\n    case B(x=1 as y, z=C()): pass\n    case _: pass",
  "match = $\nmatch[a]: § = 1\nmatch($)\ncase: § = type\ntype = $\nlazy = $",
  "def f[T = int](x: §): ...",
  "def f[T: (int, str) = int, *Ts = *tuple[int], **P = [int]](x: §): ...",
  "class C[T: § = §]: ...",
  "type X[T = int] = dict[T, §]",
  "def f[*Ts](x: tuple[§, *Ts]): ...",
  "def f[*Ts](x: §, *args: *Ts): ...",
  "def f(a, b: § = 1, /, c=2, *, d: §, **e: §) -> §: ...",
  "@a[0].b\n@a().b\n@f($)\ndef f(x: §): ...",
  "@(g := $)\n@lambda f: f\nclass C(*a, metaclass=b, **b): x: §",
  "x = lambda a, /: $",
  "x = lambda a,: $",
  "x = lambda *, a=1, **b: $",
  "if lambda: $: pass",
  "for x in *a, *$: pass",
  "for x, in $: pass",
  "async for *x, y in $: pass",
  "x = [$ for *c, d in a if d if not c for e, in b]",
  "x = {c: $ async for c in a}",
  "x = {c := $}",
  "x = a[c := $], a[*b], a[::2, ...], a[1:, :$]",
  "x = (c := lambda a,: $), {c := lambda: 1}, a[*lambda: 1]",
  "match $: \\\n\n    case _: x = $ \\\n\n",
  "while c := $: pass",
  "x += *a, $",
  "x = *a, $\nreturn *a, $",
  "print = $",
  "print >> a, $",
  "print($, *a, sep='', **b)",
  "exec = $",
  "x = -a ** -b @ ~a // $ not in b is not await a",
  "raise a from $",
  "assert $, 'why'\ndel (a), b[$]",
  "try: pass\nexcept* (A, $) as e: pass\nelse: pass\nfinally: pass",
  'x = $, f"{a!r:>{b}} {a=} {a:=5} {{ {"&"} {\'\\n\'.join(b)} \\N{AMPERSAND}"',
  "x = $, f'''{\n    a  # it's }\n}''', rf'\\{a}', Rb'\\'', u''",
  "x = $, f'{f'{f'{a}'}'}', f'{(lambda: 1)()}', f'{a!r }'",
  "x = f'{$}'",
  "x = $, 'a' \\\n    \"b\" f'{a}'",
  "x: §\n\f\ny: §",
  "from . import (a as b,)\nfrom ...c.d import e\nimport a.b as c, d\nx: §",
  "größe: §\n数据 = $\n𝒳 = a·b = ℘ = $",
];

/** Python 3.13, which judges the others, refuses these. */
const NEWER = [
  "x = $, t'{a!r:>{b}}', rt'\\{a}', T\"{\"&\"}\"",
  "x = t'{$}'",
  "try: pass\nexcept A, B, $: pass",
  "try: pass\nexcept* A, $: pass",
  "lazy import json\nlazy from a import b\nx: §",
];

const filled = (form, type) => form.replaceAll("$", () => "cast(§, a)").replaceAll("§", type);

describe("valid syntax", () => {
  test("Python accepts the samples", () => {
    const verdicts = parseAll(VALID.map((form) => inFunction(filled(form, "int"))));
    expect(VALID.filter((_, index) => !verdicts[index].tree)).toEqual([]);
  });

  describe.each([...VALID, ...NEWER])("%j", (form) => {
    test("in a statement with an intersection", () => {
      const { code, diagnostics } = lowerSource(HEAD + inFunction(filled(form, "Reads & Seeks")));
      expect(diagnostics).toEqual([]);
      expect(code.slice(code.indexOf("async def run"))).toBe(inFunction(filled(form, "_Anon_1")));
    });

    test("next to one", () => {
      const beside = inFunction(`${filled(form, "int")}\nlast: §`);
      const { code, diagnostics } = lowerSource(HEAD + filled(beside, "Reads & Seeks"));
      expect(diagnostics).toEqual([]);
      expect(code.slice(code.indexOf("async def run"))).toBe(filled(beside, "_Anon_1"));
    });
  });

  test("a byte-order mark stays first", () => {
    expect(lowerSource(`\uFEFF${HEAD}${USE}`).code).toBe(`\uFEFF${lowerSource(HEAD + USE).code}`);
  });

  test("after a backslash in the first column, the next line's indentation counts", () => {
    expect(lowerSource(`${HEAD}if True:\n\\\n    ${USE}`).diagnostics).toEqual([]);
  });

  test("a lazy import binds its name", () => {
    const { code, diagnostics } = lowerSource("lazy from typing import Hashable, Sized\nx: Hashable & Sized\n");
    expect(diagnostics).toEqual([]);
    expect(code).toContain("x: _Anon_1\n");
  });
});

describe("names beyond ASCII", () => {
  const protocol = (name, member) => `class ${name}(Protocol):\n    ${member}\n`;
  const rulesOf = (text) => lowerSource(HEAD + text).diagnostics.map(({ rule }) => rule);

  test.each([
    ["Größe", "Größe"],
    ["数据", "数据"],
    ["𠀀", "𠀀"],
    ["ﬁle", "file"],
    ["file", "ﬁle"],
    ["Caf\u00e9", "Cafe\u0301"],
    ["Ｗide", "𝐖ide"],
  ])("what is defined as %s is found as %s", (defined, used) => {
    const use = `def use(x: ${used} & Reads): ...\n`;
    expect(rulesOf(protocol(defined, "size: int") + use)).toEqual([]);
    expect(rulesOf(`${defined} = Seeks\n${use}`)).toEqual([]);
    expect(rulesOf(`from typing import Sized as ${defined}\n${use}`)).toEqual([]);
    expect(lowerSource(`${HEAD}${defined} = Seeks\n${use}`).code).toContain("def use(x: _Anon_1)");
  });

  test.each([
    ["ﬁle: int", "file: str"],
    ["def ﬁle(self) -> int: ...", "def file(self) -> str: ..."],
  ])("two spellings are one member: %s", (first, second) => {
    expect(rulesOf(`${protocol("A", first)}${protocol("B", second)}x: A & B\n`)).toEqual(["conflicting-member"]);
  });

  test("two spellings are one keyword", () => {
    const [a, b] = [protocol("A", "def f(self, ﬁle: int): ..."), protocol("B", "def f(self, file: int): ...")];
    expect(rulesOf(`${a}${b}x: A & B\n`)).toEqual([]);
  });

  test("columns count code points", () => {
    expect(lowerSource(`${HEAD}𠀀é: Reads & Nowhere\n`).diagnostics).toMatchObject([{ column: 5, endColumn: 20 }]);
  });
});

/** `‸` marks the place of the report. */
const INVALID = [
  ["‸print 'hello'", "`print` is a function in Python 3"],
  ["‸print x, y", "`print` is a function in Python 3"],
  ["‸exec code in scope", "`exec` is a function in Python 3"],
  ["raise Error‸, 'why'", "write `raise Error(value)`"],
  ["if a ‸<> b: pass", "write `!=`"],
  ["mode = ‸0755", "starts with `0o`"],
  ["x = 10‸L", "the suffix `L`"],
  ["x = ‸`a`", "cannot stand outside a string"],
  ["x = ‸= 1", "`=` cannot follow `=`"],
  ["foo ‸bar", "an operator is missing between `foo` and `bar`"],
  ["x = 2‸y", "an operator is missing"],
  ["x = 1 ‸+", "something must follow `+`"],
  ["x = f(a ‸and)", "something must follow `and`"],
  ["x = a + ‸* b", "`*` cannot follow `+`"],
  ["x ‸=", "something must follow `=`"],
  ["x = a‸.", "something must follow `.`"],
  ["x = a.‸class", "`class` is a keyword"],
  ["x = a ‸if b", "has no `else`"],
  ["x = a not ‸b", "`b` cannot follow `not`"],
  ["f(a ‸b)", "a comma, a colon or an operator is missing between `a` and `b`"],
  ["x = [\n    1\n    ‸2,\n]", "is missing between `1` and `2`"],
  ["x = [1,‸, 2]", "`,` cannot follow `,`"],
  ["x = {'a' ‸1}", "is missing between a string and `1`"],
  ["x = {\n    'a': 'b'\n    'c'‸: 'd',\n}", "a comma may be missing"],
  ["x = {a ‸= 1}", "`=` cannot follow `a`"],
  ["f(a‸: 1)", "`:` cannot stand here"],
  ["f(a, ‸class=1)", "`class` cannot follow `,`"],
  ["x = lambda ‸a", "cannot end with `a`"],
  ["‸if a\n    pass", "a colon must end this `if`"],
  ["‸def f()\n    pass", "a colon must end this `def`"],
  ["def f(a ‸b): pass", "is missing between `a` and `b`"],
  ["def f‸: pass", "`:` cannot follow `f`"],
  ["def f() ‸->: pass", "something must follow `->`"],
  ["if a ‸= 1: pass", "to compare, write `==`"],
  ["‸if: pass", "something must follow `if`"],
  ["if a: pass\n‸else if b: pass", "`elif`"],
  ["if a: pass\nelse ‸b: pass", "`b` cannot follow `else`"],
  ["for a ‸in: pass", "something must follow `in`"],
  ["x = a[‸]", "`]` cannot follow `[`"],
  ["x = (a‸=1)", "`=` cannot follow `a`"],
  ["‸for a: pass", "has no `in`"],
  ["if a ‸&& b: pass", "write `and`"],
  ["if a ‸|| b: pass", "write `or`"],
  ["if ‸!a: pass", "write `not`"],
  ["if a ‸=== b: pass", "write `==`"],
  ["a‸++", "write `+= 1`"],
  ["‸// a comment", "cannot start with `//`"],
  ["pass ‸1", "`1` cannot follow `pass`"],
  ["import a ‸from b", "`from` cannot follow `a`"],
  ["from a ‸import", "something must follow `import`"],
  ["x = ‸“hello”", "is a curly quote"],
  ["x = a ‸– b", "`–` (U+2013) cannot stand outside a string"],
  ["x =‸\u00a01", "the invisible character U+00A0"],
  ["‸try:\n    pass\nx = 1", "has no `except` or `finally`"],
  ["‸@wraps\nx = 1", "must follow this decorator"],
  ["class C:\n    ‸@property", "must follow this decorator"],
  ["if a: ‸for b in c: pass", "must start a line of its own"],
  ["match a:\n    ‸x = 1", "only `case` clauses"],
  ["x = ‸'open", "never closed"],
  ["x = ‸(1,", "never closed"],
  ["x = (1‸]", "matches no opening bracket"],
  ["x = 1\n  ‸y = 2", "no block starts before it"],
  ["if a:\n    x = 1\n  ‸y = 2", "matches no outer block"],
  ["if a:\n        x = 1\n\t‸y = 2", "tabs and spaces"],
  ["x = 1\n‸else: pass", "continues no statement"],
  ["def f(x: Reads & Seeks ‸y): pass", "is missing between `Seeks` and `y`"],
  ["x: Reads & Seeks ‸&", "something must follow `&`"],
  ["‸@f(cast(Reads & Seeks, a))", "must follow this decorator"],
  ["‸try:\n    x: Reads & Seeks", "has no `except` or `finally`"],
];

describe("syntax errors", () => {
  test("Python refuses the samples", () => {
    const verdicts = parseAll(INVALID.map(([marked]) => `${marked.replace("‸", "")}\n`));
    expect(INVALID.filter((_, index) => verdicts[index].tree)).toEqual([]);
  });

  test.each(INVALID)("%j", (marked, cause) => {
    const text = `${HEAD}${USE}${marked.replace("‸", "")}\n`;
    const lines = marked.split("‸")[0].split("\n");
    const place = { line: HEAD_LINES + 1 + lines.length, column: lines.at(-1).length + 1 };
    const { code, diagnostics } = lowerSource(text);
    expect(diagnostics).toMatchObject([{ rule: "syntax-error", message: expect.stringContaining(cause), ...place }]);
    expect(code).toBe(text);
  });

  test("`&&` between two types is reported although the file has no other intersection", () => {
    const { diagnostics } = lowerSource("from typing import Hashable, Sized\ndef f(x: Hashable && Sized): ...\n");
    expect(diagnostics).toMatchObject([
      { rule: "syntax-error", message: expect.stringContaining("`&` between types") },
    ]);
    expect(lowerSource('print "make && make install"\n').diagnostics).toEqual([]);
  });

  test("a file without an intersection is not judged", () => {
    expect(lowerSource("print 'hello'\nmask = a & b\n").diagnostics).toEqual([]);
  });
});

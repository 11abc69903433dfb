import fs from "node:fs";
import path from "node:path";
import { LIMITS } from "../src/limits.ts";
import { MAX_SOURCE_BYTES } from "../src/system/read.ts";
import { MODULE, PROTOCOLS, REPOSITORY, USE, Workspace } from "./support/project.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const names = (count, from = 0) => times(count, (index) => `P${from + index}`);
const protocols = (count) =>
  PROTOCOLS + times(count, (index) => `class P${index}(Protocol):\n    m${index}: int\n`).join("");
const use = (type) => `def use(value: ${type}) -> None: ...\n`;
const wrapped = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);
/** `A0` is `first`, and each further alias is made from the one before. */
const aliases = (count, first, next) =>
  `${PROTOCOLS}A0 = ${first}\n${times(count - 1, (index) => `A${index + 1} = ${next(`A${index}`)}\n`).join("")}`;

const operands = (count) => protocols(count) + use(names(count).join(" & "));
const alternatives = (left, right) =>
  protocols(left + right) + use(`(${names(left).join(" | ")}) & (${names(right, left).join(" | ")})`);
const aliasChain = (count) => aliases(count, "Reads | None", (last) => `${last} | None`) + use(`A${count - 1} & Seeks`);
const unionChain = (count) => PROTOCOLS + use(`Reads & Seeks${" | None".repeat(count)}`);
const brackets = (count) => `${MODULE}x = ${wrapped(count, "[", "", "]")}\n`;
const blocks = (count) =>
  `${MODULE}${times(count, (level) => `${" ".repeat(level)}if x:\n`).join("")}${" ".repeat(count)}pass\n`;
const fields = (count) => `${MODULE}x = ${wrapped(count, 'f"{', "1", '}"')}\n`;

/** Lowers a text beside a sound module. The deadline is there only to turn a hang into a failure. */
function lowerBeside(text) {
  const space = new Workspace({ "in/large.py": text, "in/sound.py": MODULE });
  const { status, stdout, stderr } = space.run(["in", "out", "--format", "json"], { timeout: 60_000 });
  expect(stderr).toMatch(/^Lowered .*\n$/m);
  expect(space.read("out/sound.py")).not.toContain(USE);
  return { status, diagnostics: JSON.parse(stdout), output: space.read("out/large.py") };
}

test.each([
  ["operands", operands(LIMITS.operands)],
  ["alternatives", alternatives(16, LIMITS.alternatives / 16)],
  ["aliases in a chain", aliasChain(LIMITS.nesting)],
  ["a long union", unionChain(900)],
  ["nested type arguments", PROTOCOLS + use(wrapped(60, "list[", "Reads & Seeks", "]"))],
  ["brackets", brackets(200)],
  ["indentation", blocks(100)],
  ["replacement fields", fields(200)],
  ["a long list", `${PROTOCOLS}x: list[Reads & Seeks] = [${"None, ".repeat(50_000)}]\n`],
  [
    "many overloads",
    `from typing import overload\n${PROTOCOLS}${"@overload\ndef use(value: int) -> None: ...\n".repeat(10_000)}${USE}`,
  ],
  ["a deep statement that needs no parse", `${MODULE}é = 1${" + 1".repeat(5000)}\n`],
])("within the limits: %s", (_, text) => {
  const { status, diagnostics, output } = lowerBeside(text);
  expect({ status, diagnostics }).toEqual({ status: 0, diagnostics: [] });
  expect(output.replace(/#.*|""".*"""/g, "")).not.toContain("&");
});

test.each([
  ["operands", operands(LIMITS.operands + 1), /more than 256 operands/],
  ["operands of a marker", protocols(5000) + use(`ProtocolIntersection[${names(5000)}]`), /more than 256 operands/],
  ["alternatives", alternatives(16, 17), /more than 256 alternatives/],
  ["unions that multiply", PROTOCOLS + use(times(60, () => "(Reads | Seeks)").join(" & ")), /256 alternatives/],
  ["aliases in a chain", aliasChain(LIMITS.nesting + 2), /more than 64 levels/],
  ["unions that double", aliases(40, "Reads | None", (a) => `${a} | ${a}`) + use("A39 & Seeks"), /20000 parts/],
  ["intersections that double", aliases(40, "Reads & Seeks", (a) => `${a} & ${a}`) + use("A39"), /256 operands/],
  [
    "arguments of generic aliases that double",
    `${PROTOCOLS}type A0[T] = tuple[T, T]\n${times(35, (index) => `type A${index + 1}[T] = A${index}[tuple[T, T]]\n`).join("")}${use("A35[int] & Reads")}`,
    /20000 parts/,
  ],
  [
    "arguments of bases that double",
    `${PROTOCOLS}class C0[T]: ...\n${times(35, (index) => `class C${index + 1}[T](C${index}[tuple[T, T]]): ...\n`).join("")}${use("C35[int] & Reads")}`,
    /20000 parts/,
  ],
  [
    "type arguments that double",
    `from typing import Collection, Iterable\n${aliases(40, "list[int]", (a) => `dict[${a}, ${a}]`)}${use("Iterable[A39] & Collection[A38]")}`,
    /20000 parts/,
  ],
])("a type beyond the limits becomes Any, and the rest is lowered: %s", (_, text, message) => {
  const { status, diagnostics, output } = lowerBeside(text + USE);
  expect(new Set(diagnostics.map(({ file, rule }) => `${file} ${rule}`))).toEqual(
    new Set(["in/large.py limit-exceeded"]),
  );
  expect(diagnostics[0].message).toMatch(message);
  expect(status).toBe(1);
  expect(output).toMatch(/\bAny\b/);
  expect(output).not.toContain(USE);
});

test.each([
  ["a chain of |", unionChain(1000), "limit-exceeded", /more than 1000 levels deep/],
  ["a very long chain of |", unionChain(100_000), "limit-exceeded", /more than 1000 levels deep/],
  [
    "a very long chain of &",
    PROTOCOLS + use(`Reads${" & Seeks".repeat(100_000)}`),
    "limit-exceeded",
    /more than 1000 levels deep/,
  ],
  [
    "the same in a string",
    PROTOCOLS + use(`"Reads${" & Seeks".repeat(5000)}"`),
    "limit-exceeded",
    /more than 1000 levels deep/,
  ],
  [
    "a chain of attributes",
    PROTOCOLS + use(`Reads & a${".b".repeat(50_000)}`),
    "limit-exceeded",
    /more than 1000 levels deep/,
  ],
  ["brackets", brackets(201), "syntax-error", /brackets are nested too deeply/],
  ["brackets in a type", PROTOCOLS + use(wrapped(50_000, "(", "Reads & Seeks", ")")), "syntax-error", /brackets/],
  ["indentation", blocks(101), "syntax-error", /too many levels of indentation/],
  ["replacement fields", fields(201), "syntax-error", /f-strings are nested too deeply/],
  ["size", MODULE.padEnd(MAX_SOURCE_BYTES + 1, "#"), "limit-exceeded", /larger than 64 MiB/],
])("a file beyond the limits is copied unchanged: %s", (_, text, rule, message) => {
  const { status, diagnostics, output } = lowerBeside(text);
  expect(diagnostics).toMatchObject([{ file: "in/large.py", rule, message: expect.stringMatching(message) }]);
  expect(status).toBe(1);
  expect(output === text).toBe(true);
});

test.each([
  ["a very long chain of aliases", aliasChain(10_000)],
  ["a very long chain of plain names", aliases(10_000, "Reads", (a) => a) + use("A9999 & Seeks")],
  ["a very long chain of intersections", aliases(3000, "Reads & Seeks", (a) => `${a} & Seeks`) + use("A2999")],
])("whichever limit comes first, the refusal is clear: %s", (_, text) => {
  const { status, diagnostics } = lowerBeside(text);
  expect(new Set(diagnostics.map(({ rule }) => rule))).toEqual(new Set(["limit-exceeded"]));
  expect(status).toBe(1);
});

test("a chain of star imports that is too long to follow is not taken for a missing name", () => {
  const links = times(3000, (index) => [`in/m${index + 1}.py`, `from m${index} import *\n`]);
  const space = new Workspace({
    ...Object.fromEntries(links),
    "in/m0.py": PROTOCOLS,
    "in/top.py": `from m3000 import *\n${USE}`,
  });
  const { stdout } = space.run(["in", "out", "--format", "json"]);
  expect(JSON.parse(stdout)).toMatchObject([{ file: "in/top.py", rule: "limit-exceeded" }]);
});

test("a string with more brackets than Python reads is no type", () => {
  const { diagnostics } = lowerBeside(PROTOCOLS + use(`Reads & "${wrapped(50_000, "(", "Seeks", ")")}"`));
  expect(diagnostics).toMatchObject([{ rule: "invalid-operand" }]);
});

test("the manual states the limits on types", () => {
  const page = fs.readFileSync(path.join(REPOSITORY, "docs/limits.md"), "utf8");
  const stated = page.split("## Files")[0].match(/(?<=\| )[\d,]+(?= +\|)/g);
  expect(stated).toEqual(Object.values(LIMITS).map((limit) => limit.toLocaleString("en")));
});

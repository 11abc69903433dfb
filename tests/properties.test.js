// What must hold for every program. Set SEED to try others.
import fs from "node:fs";
import path from "node:path";
import { eachMapping, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { lowerSource } from "../src/index.ts";
import { project, protomerge, run } from "./support/checking.js";

const seed = Number(process.env.SEED ?? 1);
const oneOf = fc.constantFrom;

const IMPORTS = `from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sized
from typing import Any, Optional, Protocol, SupportsInt, TypeVar, cast, final
`;

/** Ways to declare a member. Within a group they are equal, and only the spelling differs. */
const SHAPES = [
  ["$: int"],
  ["$: Optional[str]", "$: str | None"],
  ["@property\n    def $(self) -> int: return 0"],
  ["@property\n    def $(self) -> object: return 0"],
  ["def $(self) -> int: return 0"],
  ["def $(self) -> bool: return True"],
  ["def $(self, x: int, /) -> None: return None", "def $(self, y: int, /) -> None: return None"],
  ["def $(self, x: int) -> None: return None"],
  ["def $(self, x: object = None) -> None: return None"],
  ["async def $(self) -> int: return 0"],
];
const MEMBERS = ["a", "b", "c", "d"];

const anyShape = oneOf(...SHAPES.flat());
const classText = (header, members) =>
  `class ${header}:\n${members.map(([name, shape]) => `    ${shape.replace("$", name)}\n`).join("") || "    pass\n"}`;
const membersOf = (names, shapeFor) =>
  names.chain((chosen) => fc.tuple(...chosen.map((name) => fc.tuple(fc.constant(name), shapeFor(name)))));
const fewNames = fc.subarray(MEMBERS, { minLength: 1, maxLength: 2 });

const KINDS = ["P0(Protocol)", "P1(Protocol)", "P2(Protocol)", "P3(P0, Protocol)", "C0", "C1(C0)", "C2(P1)", "F"];
const definitions = fc
  .tuple(...KINDS.map(() => membersOf(fewNames, () => anyShape)))
  .map((all) => KINDS.map((kind, index) => (kind === "F" ? "@final\n" : "") + classText(kind, all[index])).join(""));

const operand = fc.oneof(
  { weight: 4, arbitrary: oneOf("P0", "P1", "P2", "P3") },
  { weight: 2, arbitrary: oneOf("C0", "C1", "C2", "F", "int", "object", "(P0 | P1)", "(P2 | None)") },
  { weight: 2, arbitrary: oneOf("Sized", "Hashable", "SupportsInt", "Callable[[int], str]", "Callable[[], int]") },
  { weight: 2, arbitrary: oneOf("Iterable[int]", "Iterable[Any]", "Iterator[str]", "Collection[int]") },
);
const operands = fc.array(operand, { minLength: 2, maxLength: 4 });

test.each(["error", "merge"])("the order of operands never changes a verdict, with --overlap %s", (overlap) => {
  const twoOrders = operands.chain((all) =>
    fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
  );
  const verdicts = new Set();
  const property = fc.property(definitions, twoOrders, (classes, orders) => {
    const [first, second] = orders.map((order) => {
      const { diagnostics } = lowerSource(`${IMPORTS}${classes}def use(x: ${order.join(" & ")}): ...\n`, { overlap });
      return diagnostics.some(({ severity }) => severity === "error") ? "refused" : "accepted";
    });
    verdicts.add(first);
    expect(second).toBe(first);
  });
  fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 400) });
  expect(verdicts.size).toBe(2);
});

/** `§` is an intersection and `$` a number. Each name with `keep` in it is touched by no edit. */
const USES = [
  "def keep$(keep_a$: §, keep_b$: int = 1 & 2) -> None: ...",
  "def keep$(keep_a$: 'list[§]') -> §:\n    raise keep_b$",
  "keep$: § = keep_a$  # 😀 keep_b$",
  "é𠀀keep$ = ('😀', cast(§, keep_a$), keep_b$)",
  "Keep$ = §",
  "class Keep$:\n    keep_a$: §; keep_b$: dict[str, §]",
  "def keep$(keep_a$: T) -> T & P0:\n    raise keep_b$\nkeep_c$ = keep$(keep_d$).keep_e$",
  "if keep$:\n    def keep_a$(\n        keep_b$: (\n            §\n        ),\n        keep_c$,\n    ): ...",
];
const program = fc
  .tuple(definitions, fc.array(fc.tuple(oneOf(...USES), operands), { minLength: 1, maxLength: 4 }), oneOf("\n", "\r\n"))
  .map(([classes, uses, lineEnd]) => {
    const lines = uses.map(([use, all], index) => `${use.replaceAll("$", index).replaceAll("§", all.join(" & "))}\n`);
    return `${IMPORTS}T = TypeVar("T")\n${classes}${lines.join("")}`.replaceAll("\n", lineEnd);
  });

test("lowering twice equals lowering once", () => {
  const property = fc.property(program, (text) => {
    const { code } = lowerSource(text);
    expect(code).not.toBe(text);
    expect(lowerSource(code)).toEqual({ code, map: undefined, diagnostics: [] });
  });
  fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 200) });
});

/** The places of the untouched names, as source maps count them. */
const keptNames = (text) =>
  text.split("\n").flatMap((line, index) =>
    [...line.matchAll(/(?<![\wé𠀀])[é𠀀]*keep\w+/giu)].map((match) => ({
      name: match[0],
      line: index + 1,
      column: match.index,
    })),
  );

test("untouched tokens map back exactly, and every line maps to the source", () => {
  const property = fc.property(program, (text) => {
    const { code, map } = lowerSource(text);
    const reader = new TraceMap(map);
    const traced = keptNames(code).map(({ name, ...place }) => ({ ...originalPositionFor(reader, place), name }));
    expect(traced).toEqual(expect.arrayContaining(keptNames(text).map((name) => ({ ...name, source: "source.py" }))));
    const mapped = new Set();
    eachMapping(reader, ({ generatedLine, originalLine }) => originalLine && mapped.add(generatedLine));
    expect(
      code
        .trimEnd()
        .split("\n")
        .filter((_, index) => !mapped.has(index + 1)),
    ).toEqual([]);
  });
  fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 200) });
});

/** Two operands that agree on what they share, and classes whose members mostly fit them. */
const trial = fc.tuple(...MEMBERS.map(() => oneOf(...SHAPES))).chain((groups) => {
  const agreed = (name) => oneOf(...groups[MEMBERS.indexOf(name)]);
  const mostlyAgreed = (name) => fc.oneof({ weight: 6, arbitrary: agreed(name) }, anyShape);
  const candidate = fc.record({
    members: membersOf(fc.subarray(MEMBERS, { minLength: 3 }), mostlyAgreed),
    inherits: fc.boolean(),
  });
  return fc.record({
    left: membersOf(fewNames, agreed),
    right: membersOf(fewNames, agreed),
    isNominal: oneOf(false, false, true),
    candidates: fc.array(candidate, { minLength: 6, maxLength: 6 }),
  });
});

function trialText({ left, right, isNominal, candidates }) {
  const values = candidates.map(({ members, inherits }, index) => {
    const isHeir = isNominal && inherits;
    const own = members.filter(([name]) => !isHeir || !left.some(([inherited]) => inherited === name));
    const calls = ["left", "right", "both"].map((side) => `    ${side}(value)  # ${index} ${side}\n`);
    return `${classText(`V${index}${isHeir ? "(A)" : ""}`, own)}def try_${index}(value: V${index}) -> None:\n${calls.join("")}`;
  });
  return `from typing import Optional, Protocol
${classText(isNominal ? "A" : "A(Protocol)", left)}${classText("B(Protocol)", right)}
def left(value: A) -> None: ...
def right(value: B) -> None: ...
def both(value: A & B) -> None: ...
${values.join("")}`;
}

const ERRORS_OF = {
  mypy: (folder) =>
    run(folder, "mypy", ["--output", "json", "--cache-dir", "/dev/null", "out"])
      .stdout.trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  pyright: (folder) =>
    JSON.parse(run(folder, "pyright", ["--outputjson", "out"]).stdout).generalDiagnostics.map(
      ({ file, severity, range }) => ({ file, severity, line: range.start.line + 1 }),
    ),
};

test.each(Object.keys(ERRORS_OF))("%s takes a value as A & B exactly when it takes it as A and as B", (checker) => {
  const trials = fc.sample(trial, { seed, numRuns: 120 });
  const folder = project(Object.fromEntries(trials.map((each, index) => [`in/m${index}.py`, trialText(each)])));
  expect(JSON.parse(protomerge(folder, ["in", "out", "--format", "json"]).stdout)).toEqual([]);
  const errors = ERRORS_OF[checker](folder).filter(({ severity }) => severity === "error");
  const refused = new Set(errors.map(({ file, line }) => `${path.basename(file)}:${line}`));
  const outcomes = trials.flatMap(({ candidates, isNominal }, module) => {
    const lines = fs.readFileSync(path.join(folder, `out/m${module}.py`), "utf8").split("\n");
    const takes = (mark) => !refused.has(`m${module}.py:${lines.findIndex((line) => line.endsWith(mark)) + 1}`);
    return candidates.map((_, value) => {
      const [left, right, both] = ["left", "right", "both"].map((side) => takes(`# ${value} ${side}`));
      return { left, right, both, isNominal, value, text: lines.join("\n") };
    });
  });
  expect(outcomes.filter(({ left, right, both }) => both !== (left && right)).slice(0, 2)).toEqual([]);
  expect(new Set(outcomes.map(({ left, right, isNominal }) => `${left} ${right} ${isNominal}`)).size).toBe(8);
});

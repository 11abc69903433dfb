// No operand is lost in silence. For a pair of operands, a checker must accept the values that it accepts for each of
// the two, refuse the others, and take the intersection for either; or else protomerge must report the pair.
// ty reads `&` itself, and a value counts only where all three agree.
// SEED=N draws other pairs, PAIRS=. tries them all, and REPORT=FOLDER lists the faults and the reported pairs there.
import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { check, project, run } from "./support/checking.js";
import { DEFINITIONS, OPERANDS, VALUE_TYPES } from "./support/operands.js";

const CHECKERS = ["mypy", "pyright"];
const PAIRS_PER_MODULE = 12;
const operands = Object.values(OPERANDS).flat();
const kinds = Object.keys(OPERANDS);

const pairsOf = (items) => items.flatMap((a, index) => items.slice(index).map((b) => [a, b]));

/** One pair for each two kinds, and one that has values where there is such; or all that the pattern PAIRS matches. */
function choosePairs(seed, fits) {
  const chosen = process.env.PAIRS && new RegExp(process.env.PAIRS);
  if (chosen) return pairsOf(operands).filter(([a, b]) => a !== b && chosen.test(`${a} & ${b}`));
  const hasValues = (pair) => VALUE_TYPES.some((value) => pair.every((operand) => fits("mypy", value, operand)));
  const choices = pairsOf(kinds).map(([left, right]) => {
    const all = OPERANDS[left].flatMap((a) =>
      OPERANDS[right].flatMap((b) =>
        a === b
          ? []
          : [
              [a, b],
              [b, a],
            ],
      ),
    );
    return fc.constantFrom(...(all.some(hasValues) ? all.filter(hasValues) : all));
  });
  return fc.sample(fc.tuple(...choices), { seed, numRuns: 1, unbiased: true })[0];
}

/** A module whose lines are each `{ text }`, and gain their `place`. */
function moduleOf(name, lines) {
  const head = "from definitions import *  # pyright: ignore\n";
  lines.forEach((line, index) => (line.place = `${name}.py:${index + 2}`));
  return [`${name}.py`, `${head}${lines.map(({ text }) => `${text}\n`).join("")}`];
}

const projectOf = (modules) => project({ "definitions.py": DEFINITIONS, ...Object.fromEntries(modules) });
const placeOf = ({ file, line }) => `${file}:${line}`;

/** For each checker and for protomerge, the findings by their places. */
function findingsIn(folder, flags = []) {
  const { diagnostics, status, stderr } = check(folder, [
    ".",
    ...CHECKERS.flatMap((name) => ["--checker", name]),
    ...flags,
  ]);
  if (status > 1) throw new Error(stderr);
  const of = (origin) =>
    new Map(
      diagnostics
        .filter((one) => one.origin === origin && one.rule !== "func-returns-value")
        .map((one) => [placeOf(one), one]),
    );
  return Object.fromEntries([...CHECKERS, "protomerge"].map((origin) => [origin, of(origin)]));
}

function refusedByTy(folder) {
  const { stdout } = run(folder, "ty", ["check", "--python-version", "3.13", "--output-format", "gitlab"]);
  return new Set(JSON.parse(stdout).map(({ location }) => `${location.path}:${location.positions.begin.line}`));
}

/** Gives `fits(checker, value, operand)`: what a checker says without any intersection. */
function judgeOperands() {
  const lines = operands.flatMap((operand) =>
    VALUE_TYPES.map((value) => ({ key: `${value} as ${operand}`, operand, value })),
  );
  lines.forEach((line, index) => (line.text = `def f${index}(value: ${line.value}) -> ${line.operand}: return value`));
  const modules = operands.map((operand, index) =>
    moduleOf(
      `alone_${index}`,
      lines.filter((line) => line.operand === operand),
    ),
  );
  const findings = findingsIn(projectOf(modules));
  const places = new Map(lines.map(({ key, place }) => [key, place]));
  return (checker, value, operand) => !findings[checker].has(places.get(`${value} as ${operand}`));
}

/** The lines for one pair. One with a `value` passes that; one with an `operand` uses the intersection as that. */
function linesFor(pair, id, fits) {
  const both = pair.join(" & ");
  const values = VALUE_TYPES.filter((value) => CHECKERS.some((name) => pair.some((one) => fits(name, value, one))));
  // Of the values that only one operand takes, a few are enough.
  const rankOf = (value) => pair.map((one) => fits("mypy", value, one)).join();
  const few = values.filter(
    (value, index) =>
      process.env.PAIRS || values.slice(0, index).filter((other) => rankOf(other) === rankOf(value)).length < 6,
  );
  return [
    { text: `def take_${id}(value: ${both}) -> None: ...`, role: "parameter" },
    { text: `def make_${id}() -> ${both}: raise NotImplementedError`, role: "result" },
    ...few.flatMap((value, index) => [
      { text: `def pass_${id}_${index}(value: ${value}) -> None: take_${id}(value)`, value, role: "parameter" },
      { text: `def give_${id}_${index}(value: ${value}) -> ${both}: return value`, value, role: "result" },
    ]),
    ...pair.flatMap((operand, index) => [
      { text: `def use_${id}_${index}(value: ${both}) -> ${operand}: return value`, operand, role: "parameter" },
      { text: `def get_${id}_${index}() -> ${operand}: return make_${id}()`, operand, role: "result" },
    ]),
    { text: `def forward_${id}() -> None: take_${id}(make_${id}())`, operand: both, role: "result" },
  ];
}

/** What docs/uses.md lists under "What no warning can tell you". */
function isKnownLimit(checker, pair, { value, operand }) {
  const has = (kind) => pair.some((one) => OPERANDS[kind].includes(one));
  if (checker === "mypy" && value === "Row") return pair.includes("tuple[object, object]") && has("protocol");
  if (checker === "mypy") return has("class object") && ["Hashable", "TakesPath"].includes(operand);
  return has("callable") && has("protocol") && value?.startsWith("type[");
}

/** The wrong verdicts on a pair that protomerge has not owned up to. */
function faultsOf({ pair, lines }, findings, refusals) {
  const [parameter, result] = lines.map(({ place }) => findings.protomerge.get(place));
  return lines.flatMap((line) => {
    const { text, place, value, role } = line;
    const verdicts = CHECKERS.map((checker) => !value || pair.every((operand) => fits(checker, value, operand)));
    const isValid = !refusals.has(place);
    if (verdicts.includes(!isValid)) return [];
    const diagnostic = { parameter, result }[role];
    if (diagnostic?.rule === "internal-error" || (diagnostic?.rule === "uninhabited" && value && isValid))
      return `${diagnostic.message}: ${text}`;
    // A warning that promises to let nothing through excuses only a refusal.
    if (diagnostic && (isValid || !diagnostic.message.includes("no wrong program"))) return [];
    return CHECKERS.filter((name) => findings[name].has(place) === isValid && !isKnownLimit(name, pair, line)).map(
      (name) => `${pair.join(" & ")}: ${name} ${isValid ? "refuses" : "accepts"} ${text}`,
    );
  });
}

let fits;
beforeAll(() => (fits = judgeOperands()));

test.each([
  ["error", 1],
  ["merge", 2],
])("no operand is lost in silence, with --overlap %s", (overlap, seed) => {
  const pairs = choosePairs(Number(process.env.SEED ?? seed), fits);
  const trials = pairs.map((pair, id) => ({ pair, lines: linesFor(pair, id, fits) }));
  const modules = trials.flatMap((_, id) => {
    const lines = trials.slice(id, id + PAIRS_PER_MODULE).flatMap((trial) => trial.lines);
    return id % PAIRS_PER_MODULE === 0 ? [moduleOf(`pairs_${id}`, lines)] : [];
  });
  const folder = projectOf(modules);
  const [findings, refusals] = [findingsIn(folder, ["--overlap", overlap]), refusedByTy(folder)];
  const faults = trials.flatMap((trial) => faultsOf(trial, findings, refusals));
  const reported = trials.flatMap(({ pair, lines }) => {
    const { rule, message } = findings.protomerge.get(lines[1].place) ?? {};
    return rule ? `${rule}\t${pair.join(" & ")}\t${message}` : [];
  });
  if (process.env.REPORT)
    fs.writeFileSync(path.join(process.env.REPORT, `${overlap}.txt`), [...faults, ...reported].join("\n"));
  expect(faults).toEqual([]);
  // Reporting every pair would pass too.
  if (!process.env.PAIRS) expect(reported.length).toBeLessThan(0.6 * pairs.length);
});

// Lowering never changes what a program does. The programs run as they are written, so the source is the oracle.
import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { findPython } from "../scripts/find-python.mjs";
import { lowerSource } from "../src/index.ts";
import { LIBRARY, program } from "./support/composed.js";
import { protomerge, REPOSITORY, run, scratchFolder, succeeded, write } from "./support/project.js";

const sources = fc.sample(program, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) });
const work = scratchFolder();
afterAll(() => fs.rmSync(work, { recursive: true }));

const nameOf = (index) => `program_${index}`;
const textOf = (folder, index) => fs.readFileSync(path.join(work, folder, `${nameOf(index)}.py`), "utf8");

function traces(python, folder, indices) {
  const input = JSON.stringify([path.join(work, folder), indices.map(nameOf)]);
  const args = ["-I", "-B", "-Wignore", path.join(REPOSITORY, "tests/python/events.py")];
  return JSON.parse(succeeded(run(work, python, args, {}, { input })).stdout);
}

/** The indices of the programs that this Python can compile, with their traces. */
function validOn(python) {
  const all = traces(python, "all", [...sources.keys()]);
  return new Map([...all.entries()].filter(([, trace]) => !trace.at(-1).startsWith("raised SyntaxError")));
}

const writePrograms = (folder, indices) =>
  write(path.join(work, folder), {
    "parcels.py": LIBRARY,
    ...Object.fromEntries([...indices].map((index) => [`${nameOf(index)}.py`, sources[index]])),
  });

const isOfPrintedType = ({ message }) => message.includes("will show the lowered type");

let valid;
const diagnostics = {};

beforeAll(() => {
  writePrograms("all", sources.keys());
  valid = [...validOn(findPython("3.13")).keys()];
  writePrograms("in", valid);
  for (const target of ["check", "run"])
    diagnostics[target] = JSON.parse(protomerge(work, ["in", target, "--target", target, "--format=json"]).stdout);
});

test("most programs are valid, and get hints", () => {
  const hinted = valid.filter((index) => textOf("check", index).includes(" for _value in "));
  expect(hinted.length).toBeGreaterThan(sources.length / 2);
});

describe.each(["check", "run"])("target %s", (target) => {
  test("no program is refused, and no hint fails verification", () => {
    const isFault = ({ severity, message }) => severity === "error" || message.includes("could not rewrite");
    expect(diagnostics[target].filter(isFault)).toEqual([]);
  });

  test("a type that an f-string prints cannot keep its text, and gets a warning", () => {
    const source = `${LIBRARY}print(f"{cast('Parcel & Weighed', 1)}")\nprint(f"{cast('Parcel & Weighed', 1) = }")\n`;
    expect(lowerSource(source, { target }).diagnostics.filter(isOfPrintedType)).toMatchObject([
      { severity: "warning", line: source.split("\n").length - 1 },
    ]);
  });

  test.each(["3.13", "3.9"])("on Python %s, the output does what the source does", (version) => {
    const python = findPython(version);
    const excused = diagnostics[target].filter(isOfPrintedType).map(({ file }) => path.basename(file, ".py"));
    const expected = [...validOn(python)].filter(
      ([index]) => valid.includes(index) && !excused.includes(nameOf(index)),
    );
    const ended = expected.filter(([, trace]) => trace.at(-1).startsWith("left"));
    expect(ended.length).toBeGreaterThan(sources.length / 2);
    const actual = traces(
      python,
      target,
      expected.map(([index]) => index),
    );
    for (const [position, [index, trace]] of expected.entries()) {
      const texts = { source: sources[index], output: textOf(target, index) };
      expect({ ...texts, trace: actual[position] }).toEqual({ ...texts, trace });
    }
  });
});

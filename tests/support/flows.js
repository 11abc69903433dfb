// Programs in which a value of an intersection travels from a source, through some steps, to a destination.
// Each has a right version and a wrong one, which differ only in the value that sets out.
import fc from "fast-check";

const DEFINITIONS = `from collections.abc import Callable
from typing import Protocol, TypeGuard, cast, runtime_checkable

class Priced(Protocol):
    price: int

@runtime_checkable
class Sealed(Protocol):
    def seal(self) -> str: ...

class Crate:
    slats = 6

class Fragile:
    label = "glass"

class Vase(Crate, Fragile):
    price = 9
    def seal(self) -> str:
        return "wax"

class Slot[V]:
    def __init__(self, held: V) -> None:
        self.held = held

def keep[V](value: V) -> V:
    return value

def later[V](value: V) -> Callable[[], V]:
    return lambda: value
${["Sealed", "Fragile"]
  .map(
    (added) => `
def is_${added}[V](value: V) -> TypeGuard[V & ${added}]:
    return isinstance(value, ${added})

def with_${added}[V](value: V) -> V & ${added}:
    return cast(V & ${added}, value)
`,
  )
  .join("")}`;

/** Writes each concrete intersection, so that a program that imports it uses the generated classes of another module. */
const ALIASES = `from definitions import *

${["Priced", "Crate"].flatMap((base) => ["Sealed", "Fragile"].map((added) => `${base}_${added} = ${base} & ${added}`)).join("\n")}
`;

// In a template, BOTH is the intersection, BASE and ADDED are its operands, and VALUE is the value so far.
// The last line is the new value, and a line that ends in a colon holds all that follows.

/** `given` is a parameter or an attribute with this type. */
const SOURCES = [
  { given: "BOTH", lines: ["given"] },
  { given: "list[BOTH]", lines: ["given.pop()"] },
  { given: "dict[int, BOTH]", lines: ["for _, found in given.items():", "found"] },
  { given: "Slot[BOTH | None]", lines: ["if given.held is not None:", "given.held"] },
  { given: "Callable[[int], BOTH]", lines: ["given(1)"] },
  { given: "BASE", lines: ["if isinstance(given, ADDED):", "given"] },
  { given: "BASE | None", lines: ["assert given is not None and isinstance(given, ADDED)", "given"] },
  { given: "BASE", lines: ["if is_ADDED(given):", "given"] },
  { given: "BASE", lines: ["match given:", "case ADDED():", "given"] },
  { given: "list[BASE]", lines: ["[each for each in given if isinstance(each, ADDED)][0]"] },
  { given: "BASE", lines: ["with_ADDED(given)"] },
];

const STEPS = [
  ["NAME = VALUE", "NAME"],
  ["keep(VALUE)"],
  ["later(VALUE)()"],
  ["Slot(VALUE).held"],
  ["next(reversed([VALUE]))"],
  ["for _, NAME in zip('a', [VALUE]):", "NAME"],
  ["NAME = {1: VALUE}.get(1)", "if NAME is not None:", "NAME"],
  ["sorted([VALUE], key=id)[0]"],
];

/** `target` is a parameter or an attribute with this type. */
const DESTINATIONS = [
  { target: "list[BOTH]", line: "target.insert(0, VALUE)" },
  { target: "list[list[BOTH]]", line: "(target + target)[0].append(VALUE)" },
  { target: "dict[str, list[BOTH]]", line: "next(iter(target.values())).extend([VALUE])" },
  { target: "Slot[BOTH]", line: "keep(target).held = VALUE" },
  { target: "Callable[[BOTH], None]", line: "later(target)()(VALUE)" },
  { line: "kept: BOTH | None = VALUE" },
  { line: "kept: tuple[BOTH, ...] = (VALUE,)" },
  { result: "BOTH | None", line: "return VALUE" },
  { result: "list[BOTH] | None", line: "return [VALUE]" },
  { result: "list[BOTH] | None", line: "inferred = [VALUE]; return inferred" },
  { result: "Slot[BOTH] | None", line: "return Slot(VALUE)" },
  { result: "ADDED | None", line: "return VALUE" },
  // The wrong value is a BASE, so only a right version can be written.
  { target: "list[BASE]", line: "target.append(VALUE)", takesBase: true },
  { result: "BASE | None", line: "return VALUE", takesBase: true },
];

/** Members that no program uses. */
const SPARE_MEMBERS = [
  "pass",
  "spare: BASE",
  "def first(self) -> BOTH: raise KeyError",
  "def put(self, one: BOTH) -> None: ...",
];

const flow = fc.record({
  scope: fc.constantFrom("concrete", "function", "class", "subclass"),
  base: fc.constantFrom("Priced", "Crate"),
  added: fc.constantFrom("Sealed", "Fragile"),
  source: fc.constantFrom(...SOURCES),
  steps: fc.array(fc.constantFrom(...STEPS), { maxLength: 2 }),
  destination: fc.constantFrom(...DESTINATIONS),
  spare: fc.constantFrom(...SPARE_MEMBERS),
  isBounded: fc.boolean(),
  written: fc.constantFrom("here alone", "in both modules", "in an imported alias"),
});

const indented = (lines) => lines.map((line) => `    ${line}`);

function bodyOf(start, { steps, destination }) {
  const lines = [];
  let [value, depth] = ["", 0];
  for (const [index, step] of [start, ...steps, [destination.line, ""]].entries()) {
    const filled = step.map((line) => line.replaceAll("NAME", `step${index}`).replaceAll("VALUE", value));
    value = filled.pop();
    for (const line of filled) {
      lines.push("    ".repeat(depth) + line);
      if (line.endsWith(":")) depth++;
    }
  }
  return destination.result ? [...lines, "return None"] : lines;
}

/** The module's text, and the line at which its wrong version starts, if it has one. */
function programOf(choices) {
  const { scope, source, destination, spare, written } = choices;
  const isInClass = scope.endsWith("class");
  const declared = [`given: ${source.given}`, ...(destination.target ? [`target: ${destination.target}`] : [])];
  const inScope = (line) => (isInClass ? line.replace(/\b(?=given|target)/g, "self.") : line);
  const define = (name, start) => {
    const parameters = [...(isInClass ? ["self"] : declared), "plain: BASE"].join(", ");
    const header = `def ${name}${scope === "function" ? "[T]" : ""}(${parameters}) -> ${destination.result ?? "None"}:`;
    return [header, ...indented(bodyOf(start, choices).map(inScope))];
  };
  const functions = [...define("right", source.lines), ...(destination.takesBase ? [] : define("wrong", ["plain"]))];
  const classes = {
    class: ["class Depot[T]:", ...indented([...declared, spare, ...functions])],
    subclass: [
      "class Store[T]:",
      ...indented(declared),
      "class Depot[T](Store[T]):",
      ...indented([spare, ...functions]),
    ],
  };
  const imported = written === "here alone" ? "definitions" : "aliases";
  const lines = ["from collections.abc import Callable", `from ${imported} import *`, ...(classes[scope] ?? functions)];
  // mypy does not narrow a variable with a bound by a pattern, nor in code that protomerge leaves alone.
  const hasBound = choices.isBounded && !source.lines[0].startsWith("match") && lines.join().includes("BOTH");
  const text = `${lines.join("\n")}\n`
    .replace(/(def \w+|class \w+)\[T\]/g, hasBound ? `$1[T: ${choices.base}]` : "$&")
    .replaceAll("BOTH", scope === "concrete" && written === "in an imported alias" ? "BASE_ADDED" : "BASE & ADDED")
    .replaceAll("BASE", scope === "concrete" ? choices.base : "T")
    .replaceAll("ADDED", choices.added);
  return { text, wrongFrom: lines.findIndex((line) => line.includes("def wrong")) + 1 || undefined };
}

/** "right", "refused" if the right version gets a diagnostic, or "missed" if the wrong one gets none. */
export function verdictOn({ wrongFrom = Infinity }, lines) {
  if (lines.some((line) => line < wrongFrom)) return "refused";
  return lines.length > 0 || wrongFrom === Infinity ? "right" : "missed";
}

export const sampleFlows = (seed, count) => fc.sample(flow, { seed, numRuns: count, unbiased: true }).map(programOf);

export const filesOf = (programs) => ({
  ...Object.fromEntries(programs.map(({ text }, index) => [`p${index}.py`, text])),
  "definitions.py": DEFINITIONS,
  "aliases.py": ALIASES,
});

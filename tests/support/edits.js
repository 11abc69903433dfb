// Seeded edits of a project's files, as people make them, and some that they would not.
import fc from "fast-check";

const STATEMENTS = ["pass", "# note", "print('é😀')", "return", "yield", "import os", "x = y", "_T = 1"];
const BROKEN = ["(", '"""', "try:", "def f(x: A &", "@staticmethod"];
// Each `§` becomes a word from the lines nearby.
const BINDINGS = ["§ = §", "§ = §()", "§: § = 1", "del §", "global §", "for § in §: pass", "def §(): ..."];
const USES = ["print(§)", "§.§(§)", "assert isinstance(§, §)", "return §", "self.§ = §", "if flags & MASK: pass"];
const TYPES = ["stored: list[§ & §] = []", "class Inner(§): ...", "Other = §", "def more[T](x: T) -> T & §: ..."];
const LINE_EDITS = ["insert", "append", "copy", "delete", "comment", "indent", "branch", "rename"];
const FILE_EDITS = ["remove file", "copy file", "import all", "undo", "undo"];

export const anyEdit = fc.record({
  kind: fc.noBias(fc.constantFrom(...LINE_EDITS, ...LINE_EDITS, ...FILE_EDITS)),
  statement: fc.noBias(fc.constantFrom(...STATEMENTS, ...BROKEN, ...BINDINGS, ...USES, ...TYPES, ...TYPES)),
  numbers: fc.array(fc.noBias(fc.nat()), { minLength: 6, maxLength: 6 }),
});

const pick = (items, number) => items[number % items.length];

/** Gives the files after an edit, by name. `history` has the earlier states, with the present one last. */
export function afterEdit(history, { kind, statement, numbers }) {
  const files = history.at(-1);
  const name = pick(Object.keys(files), numbers[0]);
  if (kind === "undo" || name === undefined) return history.at(-2) ?? files;
  if (kind === "remove file") return Object.fromEntries(Object.entries(files).filter(([other]) => other !== name));
  if (kind === "copy file") return { ...files, [name.replace(/(?=\.pyi?$)/, "_copy")]: files[name] };
  if (kind === "import all") {
    const other = pick(Object.keys(files), numbers[1]).replace(/(\/__init__)?\.pyi?$/, "");
    return { ...files, [name]: `${files[name]}\nfrom ${other.replaceAll("/", ".")} import *\n` };
  }
  return { ...files, [name]: withLineEdited(files[name], kind, statement, numbers) };
}

function withLineEdited(text, kind, form, numbers) {
  const lines = text.split("\n");
  const filled = [...lines.keys()].filter((index) => /\S/.test(lines[index]));
  if (filled.length === 0) return "pass\n";
  const [at, other] = [pick(filled, numbers[1]), pick(filled, numbers[2])];
  const [line, indent] = [lines[at], /^\s*/.exec(lines[at])[0]];
  const nearby = lines.slice(Math.max(0, at - 3), at + 4).join();
  const words = nearby.match(form.includes("&") ? /\b[A-Z]\w+/g : /[A-Za-z_]\w*/g) ?? ["x"];
  const choices = numbers.slice(3);
  const statement = form.replace(/§/g, () => pick(words, choices.pop()));
  const own = line.match(/[A-Za-z_]\w*/g) ?? ["x"];
  const replacements = {
    append: [line, (line.endsWith(":") ? `${indent}    ` : indent) + statement],
    branch: line.endsWith(":") ? [line] : [`${indent}if TYPE_CHECKING: pass`, `${indent}else:`, `    ${line}`],
    insert: [indent + statement, line],
    copy: [indent + lines[other].trim(), line],
    delete: [],
    comment: [`${line}  # protomerge: ignore`],
    indent: line.endsWith(":") ? [line] : [`${indent}if True:`, `    ${line}`],
    rename: [line.replace(new RegExp(`\\b${pick(own, numbers[3])}\\b`), pick(words, numbers[4]))],
  };
  return lines.toSpliced(at, 1, ...replacements[kind]).join("\n");
}

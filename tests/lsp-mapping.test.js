// The parts of the language server that need no checker: repairing half-typed text, and mapping both ways.
import fc from "fast-check";
import { Engine } from "../src/engine.ts";
import { Document } from "../src/lsp/documents/document.ts";
import { Repaired } from "../src/lsp/documents/repair.ts";
import { ENCODINGS, Text } from "../src/lsp/documents/text.ts";
import { resolveLowering, settingsFor } from "../src/config/options.ts";
import { TextHost } from "../src/input/text-host.ts";
import { findSyntaxFault } from "../src/syntax/faults.ts";

const MODULE = `"""Größen 😀."""
from typing import Annotated, Literal, Protocol, Sized, TypeVar

T = TypeVar("T")


class Named(Protocol):
    name: str


class Shelf:
    class Slot(Protocol):
        place: int

    def put(self, é: "Slot & Named", more: list[Named & Sized] | Literal["Named"]) -> None:
        total = len(more) + 1
        print(f"{total}😀", é.place)


quoted: "list[\\"Named & Sized\\"] & Named"


def tag(value: T) -> T & Named: ...


def show(
    item: Annotated[Named & Sized, "Sized"],
) -> None:
    try:
        print(tag(Shelf()).name)
    finally:
        pass


show(tag([]))
`;

function lowered(content, encoding) {
  const repaired = new Repaired("module.py", content);
  const host = new TextHost("module.py", repaired.source.text);
  const settings = { ...settingsFor(resolveLowering({}, host.root, [])), uniqueNames: true };
  const result = new Engine(host, settings, [host.file]).lower(host.file);
  return new Document(
    host.file,
    new Text(content, encoding),
    repaired,
    repaired.typedEdits(result.output?.edits ?? []),
    result.diagnostics,
  );
}

test.each([
  ["x = item.", "x = item._"],
  ["f(item., 2)", "f(item , 2)"],
  ["f(a, [b.", "f(a, [b._])"],
  ["def f(x: A & ", "def f(x: A   ): 0"],
  ["def f(x: A & , y: A & B): ...", "def f(x: A   , y: A & B): ..."],
  ["if ready\n    go()", "if ready:\n    go()"],
  ["x = 'open", "x = 'open'"],
  ["f(a.  # why", "f(a        )"],
  ["try:\n    go()", "if 1:\n    go()"],
  ["a = 1\n    b = 2", "a = 1\n         "],
  ["f(\n    a.\n)", "f(\n    a._\n)"],
])("%j is repaired as %j", (typed, valid) => {
  expect(new Repaired("module.py", `${typed}\n`).source.text).toBe(`${valid}\n`);
});

test("a module can be lowered at every keystroke of typing one of its lines", () => {
  const lines = MODULE.split("\n");
  const unrepaired = lines.flatMap((line, index) =>
    [...line].flatMap((_, length) => {
      const typed = [...line].slice(0, length).join("");
      const { source } = new Repaired("module.py", lines.with(index, typed).join("\n"));
      expect(source.text.split("\n")).toHaveLength(lines.length);
      return findSyntaxFault(source, [], { isThorough: true }) ? [`${index + 1}: ${typed}`] : [];
    }),
  );
  expect(unrepaired).toEqual([]);
});

test.each(ENCODINGS)("in %s, every name of the source has a place in the lowered text that leads back", (encoding) => {
  const document = lowered(MODULE, encoding);
  const { source, lowered: output } = document;
  expect(output.content).not.toContain(": list[Named & Sized]");
  for (const { 0: word, index } of MODULE.matchAll(/\p{ID_Continue}+/gu)) {
    const start = output.offsetAt(document.loweredPosition(source.positionAt(index)));
    const span = { start, end: start + word.length };
    expect(output.slice(span)).toBe(word);
    expect(document.exactRanges(output.rangeOf(span))).toContainEqual(
      source.rangeOf({ start: index, end: index + word.length }),
    );
  }
});

test("whatever is typed, an exact range holds the same text on both sides", () => {
  const typing = fc.tuple(
    fc.nat(MODULE.length),
    fc.nat(3),
    fc.constantFrom("", ".", "(", " & ", '"', "\n", "[x", ":", "é"),
  );
  const property = fc.property(typing, ([offset, removed, typed]) => {
    const document = lowered(
      (MODULE.slice(0, offset) + typed + MODULE.slice(offset + removed)).toWellFormed(),
      "utf-8",
    );
    const { source, lowered: output } = document;
    for (const { 0: word, index } of output.content.matchAll(/\p{ID_Continue}+/gu))
      for (const range of document.exactRanges(output.rangeOf({ start: index, end: index + word.length })))
        if (source.slice(source.spanOf(range)) !== word) return false;
    return true;
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

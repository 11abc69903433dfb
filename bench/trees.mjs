// The benchmark's inputs.
import fs from "node:fs";
import path from "node:path";

export function writeTree(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** The `.py` files below a folder, by name, without installed packages. */
export function pythonFiles(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".py") && !name.startsWith("site-packages"));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name))]));
}

const protocol = (name, member) => `class ${name}(Protocol):\n    def ${member}(self) -> int: ...\n`;

/** The same files, each ending in a function that takes an intersection of two protocols from a shared module. */
export function withIntersections(files) {
  const addition = Buffer.from(
    "\n\nfrom bench_protocols import BenchReads, BenchSeeks\n\n\ndef bench_use(stream: BenchReads & BenchSeeks) -> None: ...\n",
  );
  return {
    ...Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, Buffer.concat([bytes, addition])])),
    "bench_protocols.py": `from typing import Protocol\n\n\n${protocol("BenchReads", "read")}\n\n${protocol("BenchSeeks", "seek")}`,
  };
}

export const SMALL_FILE = `from collections.abc import Hashable, Iterable, Sized
from typing import SupportsInt


def mean(values: Iterable[float] & Sized) -> float:
    return sum(values) / len(values)


def bucket(key: Hashable & SupportsInt) -> int:
    return hash(key) & int(key)
`;

const PROTOCOL_COUNT = 200;

/**
 * A package of `modules` modules with `each` functions, all of which take an intersection and use both operands.
 * No two in a module are equal, so each needs a class. `forPlugin` spells them as the mypy plugin does.
 */
export function generatedProject(modules, each, forPlugin = false) {
  const protocols = Array.from({ length: PROTOCOL_COUNT }, (_, index) => protocol(`P${index}`, `m${index}`));
  const files = {
    "app/__init__.py": "",
    "app/protocols.py": `from typing import Protocol\n\n\n${protocols.join("\n\n")}`,
  };
  const half = PROTOCOL_COUNT / 2;
  for (let module = 0; module < modules; module++) {
    const functions = Array.from({ length: each }, (_, index) => {
      const [a, b] = [index % half, half + ((Math.floor(index / half) + index + module) % half)];
      const type = forPlugin ? `ProtocolIntersection[p.P${a}, p.P${b}]` : `p.P${a} & p.P${b}`;
      return `def use_${index}(value: ${type}) -> int:\n    return value.m${a}() + value.m${b}()\n`;
    });
    const marker = forPlugin ? "from typing_protocol_intersection import ProtocolIntersection\n\n" : "";
    files[`app/module_${module}.py`] = `${marker}from app import protocols as p\n\n\n${functions.join("\n\n")}`;
  }
  return files;
}

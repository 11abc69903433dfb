// Imports point up the list of folders in docs/architecture.md.
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "./support/project.js";

const read = (file) => fs.readFileSync(path.join(REPOSITORY, file), "utf8");
const listing = /```\n([^]*?)```/.exec(read("docs/architecture.md"))[1];

/** The names that are listed directly below a folder, in order. */
function layersOf(folder) {
  const [, indent, below] = new RegExp(`^( *)${path.basename(folder)}/.*\n((?:\\1 .*\n)+)`, "m").exec(listing);
  return below.match(new RegExp(`(?<=^${indent}  )[^\\s/]+`, "gm"));
}

const importsOf = (file) =>
  [...read(file).matchAll(/(?:from |import[ (])"(\.[^"]+)"/g)].map(([, target]) => path.join(file, "..", target));

describe.each(["src", "src/checkers"])("in %s", (folder) => {
  const layers = layersOf(folder);
  const names = fs.readdirSync(path.join(REPOSITORY, folder), { recursive: true });
  const files = names.filter((name) => name.endsWith(".ts")).map((name) => path.join(folder, name));

  function rankOf(file) {
    const [entry] = path.relative(folder, file).split(path.sep);
    return layers.indexOf(entry.endsWith(".ts") && !layers.includes(entry) ? "*.ts" : entry);
  }

  test("every file is in a listed layer, and every layer has a file", () => {
    expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
    expect(layers.filter((_, rank) => !files.some((file) => rankOf(file) === rank))).toEqual([]);
  });

  test("no file imports from a later layer", () => {
    const imports = files.flatMap((file) => importsOf(file).map((target) => ({ file, target })));
    expect(imports.length).toBeGreaterThan(files.length);
    const isLater = ({ file, target }) => !target.startsWith("src") || rankOf(target) > rankOf(file);
    expect(imports.filter(isLater)).toEqual([]);
  });
});

test("the files of analyze/signatures import each other in no circle", () => {
  const folder = "src/analyze/signatures";
  const reachesItself = (file) => {
    const reached = new Set(importsOf(file));
    for (const other of reached) if (other.startsWith(folder)) for (const next of importsOf(other)) reached.add(next);
    return reached.has(file);
  };
  const files = fs.readdirSync(path.join(REPOSITORY, folder)).map((name) => path.join(folder, name));
  expect(files.filter(reachesItself)).toEqual([]);
});

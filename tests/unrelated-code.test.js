// Real projects gain one module whose adding members have the commonest names. No other file may change by a byte,
// so neither the projects' tests nor a checker can tell the output from the source.
import fs from "node:fs";
import path from "node:path";
import { CHECKERS } from "./support/cases.js";
import { MANIFEST, BACKUP, succeeded, Workspace } from "./support/project.js";

const ADDING = `from typing import Generic, Protocol, TypeVar, cast

T = TypeVar("T")

class Marked(Protocol):
    mark: int

class Note: ...

def marked(item: T) -> T & Marked:
    setattr(item, "mark", 1)
    return cast(T & Marked, item)

class Marker(Generic[T]):
    def __init__(self, item: T) -> None:
        self.item = item

    def get(self, default: object = None) -> T & Marked:
        return marked(self.item)

    def update(self, item: T) -> T & Marked:
        return marked(item)

    def copy(self) -> T & Marked:
        return marked(self.item)

    @property
    def value(self) -> T & Marked:
        return marked(self.item)

marker = Marker(Note())
assert marker.get().mark + marker.update(Note()).mark + marker.copy().mark + marker.value.mark == 4
`;

test.each([
  ["click", "8.5.1"],
  ["jinja2", "3.1.6"],
])("%s %s is unchanged beside adding members named get, update, copy and value", (name, version) => {
  const workspace = new Workspace();
  const download = ["download", "--quiet", "--no-deps", "--no-binary", name, `${name}==${version}`];
  succeeded(workspace.exec("python", ["-m", "pip", ...download]));
  const project = `${name}-${version}`;
  succeeded(workspace.exec("python", ["-m", "tarfile", "--filter=data", "--extract", `${project}.tar.gz`]));

  const folder = `src/${name}`;
  const modules = workspace.names(`${project}/${folder}`).filter((file) => file.endsWith(".py"));
  const usesNames = (file) => /\.(?:get|update|copy|value)\b/.test(workspace.read(`${project}/${folder}/${file}`));
  expect(modules.filter(usesNames).length).toBeGreaterThan(5);
  // With the class in sight of every module, only the receivers' types tell its members from the others.
  for (const file of modules)
    fs.appendFileSync(workspace.path(`${project}/${folder}/${file}`), "from .adding import Marker as Marker\n");
  const added = `${folder}/adding.py`;
  workspace.write({ [`${project}/${added}`]: ADDING });

  const source = workspace.tree(project);
  for (const target of ["check", "run"]) {
    expect(workspace.diagnostics([project, target, "--target", target, "--no-source-maps"])).toEqual([]);
    const changed = Object.entries(workspace.tree(target)).filter(([file, text]) => text !== source[file]);
    expect(changed.map(([file]) => file).sort()).toEqual([BACKUP, MANIFEST, added].sort());
    succeeded(workspace.exec("python", ["-I", path.join(target, added)]));
  }

  workspace.write({ "alone/adding.py": workspace.read(`check/${added}`) });
  for (const check of Object.values(CHECKERS)) expect(check(workspace.path("alone"), "3.13")).toEqual([]);
});

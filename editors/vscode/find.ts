import fs from "node:fs";
import path from "node:path";
import { ancestors } from "../../src/system/paths.ts";
import { findProgram, foldersIn, programFolders } from "../../src/system/programs.ts";

const programsOf = (environment: string) => ["bin", "Scripts"].map((name) => path.join(environment, name));

/** The project's own protomerge comes before one that is installed for everything. */
export function findProtomerge(folder: string, selectedInterpreter: string | undefined): string | undefined {
  const { VIRTUAL_ENV, CONDA_PREFIX } = process.env;
  const local = ancestors(folder).flatMap((above) => [
    ...[".venv", "venv"].flatMap((name) => programsOf(path.join(above, name))),
    path.join(above, "node_modules/.bin"),
  ]);
  return findProgram("protomerge", [
    ...(selectedInterpreter ? programFolders(selectedInterpreter) : []),
    ...local,
    ...[VIRTUAL_ENV, CONDA_PREFIX].flatMap((environment) => (environment ? programsOf(environment) : [])),
    ...foldersIn("PATH"),
  ]);
}

/** Only in such a project is a missing protomerge worth a message. */
export function mentionsProtomerge(folder: string): boolean {
  const files = ["pyproject.toml", "package.json", "requirements.txt"].map((name) => path.join(folder, name));
  return files.some((file) => fs.existsSync(file) && fs.readFileSync(file, "utf8").includes("protomerge"));
}

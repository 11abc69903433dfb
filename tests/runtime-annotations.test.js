// The pytest suite in tests/runtime-annotations/ gives intersections to libraries that read annotations at run time.
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, succeeded, Workspace } from "./support/project.js";

test.each(["check", "run"])("beartype, typeguard, singledispatch, pydantic and FastAPI work on target %s", (target) => {
  const workspace = new Workspace();
  fs.cpSync(path.join(REPOSITORY, "tests/runtime-annotations"), workspace.path("in"), { recursive: true });
  expect(workspace.diagnostics(["in", "out", "--target", target])).toEqual([]);
  const { stdout } = succeeded(
    workspace.exec("python", ["-m", "pytest", "-q", "-Werror", "--tb=short"], { cwd: "out" }),
  );
  expect(stdout).toMatch(/^\d+ passed in /m);
});

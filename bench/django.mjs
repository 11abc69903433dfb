// A large project in which a very common method name returns an intersection.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const REQUIREMENT = "django==5.2";

const TAGS = `from __future__ import annotations
from typing import Protocol, cast

class Named(Protocol):
    name: str

class Tags:
    def get[T](self, thing: T) -> T & Named:
        return cast(T & Named, thing)
`;

/** Gives the folder of the unpacked wheel, where a module that nearly all others reach imports the class. */
export function djangoWithAddingGet(work, python) {
  const [download, source] = ["download", "source"].map((name) => path.join(work, name));
  const flags = ["--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:"];
  execFileSync(python, ["-m", "pip", "download", ...flags, "--dest", download, REQUIREMENT], { stdio: "pipe" });
  execFileSync(python, ["-m", "zipfile", "--extract", path.join(download, fs.readdirSync(download)[0]), source]);
  fs.writeFileSync(path.join(source, "django/utils/tags.py"), TAGS);
  fs.appendFileSync(path.join(source, "django/utils/functional.py"), "\nfrom django.utils.tags import Tags\n");
  return source;
}

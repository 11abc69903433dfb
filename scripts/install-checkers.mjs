// Installs the pinned Python tools of the tests into .checkers/, once per change of the pins.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { findPython } from "./find-python.mjs";

const root = path.resolve(import.meta.dirname, "..");
const environment = path.join(root, ".checkers");
const pins = path.join(root, "tests/requirements.txt");
const installed = path.join(environment, "installed.txt");

if (!fs.existsSync(installed) || !fs.readFileSync(installed).equals(fs.readFileSync(pins))) {
  execFileSync(findPython("3.13"), ["-m", "venv", "--clear", environment], { stdio: "inherit" });
  const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", pins];
  execFileSync(path.join(environment, "bin/python"), install, { stdio: "inherit" });
  fs.copyFileSync(pins, installed);
}

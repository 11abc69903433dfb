// The standard library's stubs. Scanning `builtins` and `typing` would be a quarter of a small job, so the build does it.
import fs from "node:fs";
import path from "node:path";
import { Outline } from "../syntax/outline.ts";
import { scan } from "../syntax/scanner.ts";
import { decode } from "./encoding.ts";
import { contains } from "../system/paths.ts";
import { readContent } from "../system/read.ts";

export const TYPESHED = path.join(import.meta.dirname, "typeshed/stdlib");

/** A smaller stub is scanned as fast as another file is read. */
const MIN_STUB_BYTES = 8000;

const outlineFile = (stub: string): string => `${stub}.outline`;

export function savedOutline(file: string, size: number): Outline | undefined {
  const data = size >= MIN_STUB_BYTES && contains(TYPESHED, file) ? readContent(outlineFile(file))?.data : undefined;
  return typeof data === "object" ? Outline.fromBytes(data) : undefined;
}

/** Run by the build. */
export function saveOutlines(): void {
  for (const name of fs.readdirSync(TYPESHED, { recursive: true, encoding: "utf8" })) {
    const stub = path.join(TYPESHED, name);
    if (!name.endsWith(".pyi") || fs.statSync(stub).size < MIN_STUB_BYTES) continue;
    const { outline, error } = scan(decode(fs.readFileSync(stub)).text);
    if (error) throw new Error(`cannot scan ${stub}: ${error.message}`);
    fs.writeFileSync(outlineFile(stub), outline.toBytes());
  }
}

// Most runs need none of these, and loading them would cost more than lowering a small file.
import { createRequire } from "node:module";
import path from "node:path";
import type iconv from "iconv-lite";
import type JSON5 from "json5";
import type picomatch from "picomatch";
import type * as toml from "smol-toml";

const load = (name: string): unknown => createRequire(path.join(import.meta.dirname, "index.js"))(name);

export const loadIconv = () => load("iconv-lite") as typeof iconv;
export const loadJson5 = () => load("json5") as typeof JSON5;
export const loadPicomatch = () => load("picomatch") as typeof picomatch;
export const loadToml = () => load("smol-toml") as typeof toml;

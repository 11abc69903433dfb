// A record's file: a checksum of the rest, the length of a JSON header, that header, and then the bytes that it lists.
import fs from "node:fs";
import path from "node:path";
import { keyOfSettings, type Settings } from "../settings.ts";
import { errorCode } from "../system/errors.ts";
import { makeCacheFolder } from "./folder.ts";
import type { RunRecord } from "./run-record.ts";

/** Packaging tools leave out a folder of this name, even those that overlook the cache's `.gitignore`. */
const FOLDER = "__pycache__";
const [CHECKSUM_AT, LENGTH_AT, HEADER_AT] = [0, 4, 8];
/** Each input and each choice of settings has a record. Beyond this number, the oldest go. */
const MAX_RECORDS = 16;
/** Beside the running bundle. Any other build has another format, for all that is known of it. */
const BUILD_FILES = ["command.js", "../package.json", "typeshed/commit.txt"];

interface Header extends Omit<RunRecord, "texts" | "mappings"> {
  key: string;
  texts: [file: string, size: number][];
  mappings: [file: string, size: number][];
}

function checksum(pieces: readonly (Buffer | string)[]): number {
  const { crc32 } = process.getBuiltinModule("node:zlib");
  // zlib starts afresh at an empty buffer.
  return pieces.reduce((sum, piece) => (piece.length > 0 ? crc32(piece, sum) : sum), 0);
}

/** A cache that the file system refuses is only a cache that is not there. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

/** Keeps the record of the last run on some inputs with some settings. */
export class Store {
  private readonly name: string;
  /** Undefined when the build cannot be told from others. */
  private readonly key: string | undefined;

  constructor(
    private readonly cache: string,
    inputs: readonly string[],
    settings: Settings,
  ) {
    const subject = JSON.stringify([inputs, keyOfSettings(settings)]);
    const build = unlessRefused(() => BUILD_FILES.map((name) => fs.readFileSync(path.join(import.meta.dirname, name))));
    this.name = checksum([subject]).toString(16);
    this.key = build && `${checksum(build)} ${process.version} ${subject}`;
  }

  load(): RunRecord | undefined {
    const file = path.join(this.cache, FOLDER, this.name);
    const data = unlessRefused(() => (fs.statSync(file).isFile() ? fs.readFileSync(file) : undefined));
    if (!data || data.length <= HEADER_AT) return undefined;
    if (data.readUInt32LE(CHECKSUM_AT) !== checksum([data.subarray(LENGTH_AT)])) return undefined;
    let reached = HEADER_AT + data.readUInt32LE(LENGTH_AT);
    const opening = JSON.stringify({ key: this.key }).slice(0, -1);
    const text = data.toString("utf8", HEADER_AT, reached);
    if (this.key === undefined || !text.startsWith(opening)) return undefined;
    const header = JSON.parse(text) as Header;
    const take = (size: number) => data.subarray(reached, (reached += size));
    return {
      ...header,
      texts: Object.fromEntries(header.texts.map(([input, size]) => [input, take(size)])),
      mappings: Object.fromEntries(header.mappings.map(([input, size]) => [input, take(size)])),
    };
  }

  /** The file appears whole or not at all, so that runs need not wait for each other. */
  save(record: RunRecord): void {
    if (this.key === undefined) return;
    const [texts, mappings] = [Object.entries(record.texts), Object.entries(record.mappings)];
    const header: Header = {
      key: this.key,
      ...record,
      texts: texts.map(([file, bytes]) => [file, bytes.length]),
      mappings: mappings.map(([file, bytes]) => [file, bytes.length]),
    };
    const [numbers, json] = [Buffer.alloc(HEADER_AT), Buffer.from(JSON.stringify(header))];
    const body = [json, ...[...texts, ...mappings].map(([, bytes]) => bytes)];
    numbers.writeUInt32LE(json.length, LENGTH_AT);
    numbers.writeUInt32LE(checksum([numbers.subarray(LENGTH_AT), ...body]), CHECKSUM_AT);
    saveInCache(this.cache, FOLDER, this.name, [numbers, ...body]);
  }
}

/** Writes a file whole or not at all, and gives its path if it did. Its name is a checksum in hexadecimal. */
export function saveInCache(cache: string, inner: string, name: string, pieces: readonly Buffer[]): string | undefined {
  return unlessRefused(() => {
    const folder = makeCacheFolder(cache, inner);
    const [file, draft] = [path.join(folder, name), path.join(folder, `${name}.${process.pid}.tmp`)];
    try {
      writePieces(draft, pieces);
      fs.renameSync(draft, file);
    } catch (error) {
      fs.rmSync(draft, { force: true });
      throw error;
    }
    removeOldest(folder);
    return file;
  });
}

function writePieces(file: string, pieces: readonly Buffer[]): void {
  const descriptor = fs.openSync(file, "wx");
  try {
    fs.writevSync(descriptor, pieces);
  } finally {
    fs.closeSync(descriptor);
  }
}

function removeOldest(folder: string): void {
  const names = fs.readdirSync(folder).filter((name) => /^[0-9a-f]{1,8}(\.\d+\.tmp)?$/.test(name));
  if (names.length <= MAX_RECORDS) return;
  const files = names.map((name) => path.join(folder, name)).map((file) => ({ file, time: fs.statSync(file).mtimeMs }));
  for (const { file } of files.sort((a, b) => b.time - a.time).slice(MAX_RECORDS)) fs.rmSync(file, { force: true });
}

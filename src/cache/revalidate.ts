// Decides whether a new run would get the answers that a recorded one got, and so come to its results.
import { movedDiagnostic } from "../diagnostic.ts";
import { movedEdit } from "../lower/text/edits.ts";
import type { Settings } from "../settings.ts";
import { findSyntaxFault } from "../syntax/faults.ts";
import { Source } from "../syntax/source.ts";
import type { DiskHost } from "../input/disk-host.ts";
import { decode } from "../input/encoding.ts";
import { UsageError } from "../system/errors.ts";
import type { BodyEdits } from "./body-edits.ts";
import { bytesOf } from "./recorder.ts";
import type { RunRecord } from "./run-record.ts";
import { findUnnoticedEdits } from "./unnoticed-edits.ts";

const areEqual = (a: readonly string[], b: readonly string[]) =>
  a.length === b.length && a.every((item, index) => item === b[index]);

type State = "current" | "updated" | "stale";

/** Brings the record up to date with edits that lowering cannot notice. If it is `stale`, it is of no further use. */
export function revalidate(record: RunRecord, host: DiskHost, settings: Settings, files: readonly string[]): State {
  try {
    return askAgain(record, host, settings, files);
  } catch (error) {
    // A new run may have no need of the file that cannot be read.
    if (error instanceof UsageError) return "stale";
    throw error;
  }
}

function askAgain(record: RunRecord, host: DiskHost, settings: Settings, files: readonly string[]): State {
  if (!areEqual(record.files, files)) return "stale";
  if (record.sitePackages && !areEqual(record.sitePackages, settings.sitePackages())) return "stale";
  for (const [folder, asked] of Object.entries(record.lookups))
    if (asked.some(([name, kind]) => (host.entries(folder).get(name) ?? null) !== kind)) return "stale";
  for (const [file, searches] of Object.entries(record.passedOver))
    if (searches.some((index) => host.hold(file)?.mayHold(record.searches[index] as string))) return "stale";
  let state: State = "current";
  for (const [file, input] of Object.entries(record.inputs)) {
    const bytes = bytesOf(host.hold(file));
    if (bytes.equals(input.bytes)) continue;
    const edits = unnoticedEdits(record, file, bytes);
    if (!edits) return "stale";
    move(record, file, edits);
    input.bytes = bytes;
    delete record.mappings[file];
    state = "updated";
  }
  return state;
}

/** Undefined unless only statements that nothing looked at have changed, and every search finds what it found. */
function unnoticedEdits({ inputs, searches, results }: RunRecord, file: string, bytes: Buffer): BodyEdits | undefined {
  const [input, result] = [inputs[file]!, results[file]];
  const [old, current] = [decode(input.bytes), decode(bytes)];
  if (old.fault ?? current.fault) return undefined;
  const [before, after] = [new Source(file, old.text), new Source(file, current.text)];
  const edits = findUnnoticedEdits(before, after, input);
  if (!edits || result?.edits?.some(({ start, end, origin }) => [start, end, origin].some((at) => edits.covers(at))))
    return undefined;
  const findsSame = input.searches.every((index) => {
    const search = searches[index]!;
    return typeof search === "string"
      ? before.includes(search) === after.includes(search)
      : edits.keepMatches(new RegExp(search[0], search[1]), search[2]);
  });
  if (!findsSame) return undefined;
  // A file that lowering changes is also searched for syntax errors, on every line. One may have come or gone.
  const hasFault = (source: Source) => findSyntaxFault(source, [], { isThorough: true }) !== undefined;
  const mustBeValid = result && (result.edits !== undefined || result.diagnostics.length > 0);
  return (mustBeValid && hasFault(after)) || (result && !result.edits && hasFault(before)) ? undefined : edits;
}

/** Moves every place in one file. Whole lines come and go, so the columns stay. */
function move({ inputs, results }: RunRecord, file: string, edits: BodyEdits): void {
  for (const result of Object.values(results))
    if (result)
      result.diagnostics = result.diagnostics.map((each) =>
        movedDiagnostic(each, file, (line) => edits.moveLine(line)),
      );
  const own = results[file];
  if (own?.edits) own.edits = own.edits.map((edit) => movedEdit(edit, (offset) => edits.moveOffset(offset)));
  const input = inputs[file]!;
  // An end stays with the character before it.
  input.bounds = input.bounds.map((bound, index) => edits.moveOffset(bound - (index % 2)) + (index % 2));
  input.blocks = input.blocks.map((start) => edits.moveOffset(start));
  input.names = input.names.map(([start, names]) => [edits.moveOffset(start), names]);
}

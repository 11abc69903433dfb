// Words for a checker that did not do its job.
import type { Checker, UnusableOutput } from "../adapters/checker.ts";
import type { ProcessResult } from "../../system/execute.ts";

const REFUSAL =
  /^.*(?:unrecognized arguments|unexpected (?:argument|option)|unrecognized subcommand|invalid value).*/im;

/** What went wrong, and then the checker's own words. */
export function describeFailure(name: string, { output, findings }: UnusableOutput): string {
  const { status, stdout, stderr } = output;
  const ending = typeof status === "string" ? `was ended by ${status}` : `exited with ${status}`;
  const outcome = findings.length > 0 ? ", so its report may be incomplete" : " and no usable report";
  const fault = typeof status === "number" && status < 0 ? "could not be started" : ending + outcome;
  const words = [stderr, stdout].map((text) => text.trimEnd()).filter(Boolean);
  return [`${name} ${fault}${words.length > 0 ? ":" : ""}`, ...words].join("\n");
}

/** Says that the checker is too old, if it refused an option that protomerge itself passed. */
export async function describeOldVersion(
  { name, oldestVersion }: Checker,
  { stderr }: ProcessResult,
  ownArguments: readonly string[],
  run: (args: readonly string[]) => Promise<ProcessResult>,
): Promise<string | undefined> {
  const refused: readonly string[] = REFUSAL.exec(stderr)?.[0].match(/--[\w-]+/g) ?? [];
  const option = ownArguments.find((argument) => refused.includes(argument));
  if (option === undefined) return undefined;
  const version = /\d+\.\d+\S*/.exec((await run(["--version"])).stdout)?.[0];
  const remedy = oldestVersion ? `upgrade to ${oldestVersion} or newer` : "upgrade it";
  return `${version ? `${name} ${version}` : name} is too old: it refuses protomerge's ${option} option; ${remedy}`;
}

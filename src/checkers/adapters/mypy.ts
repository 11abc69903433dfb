import path from "node:path";
import { UnusableOutput, type Checker, type Finding, type CheckerCall } from "./checker.ts";
import type { ProcessResult } from "../../system/execute.ts";
import { mypyUserConfigs, patternMatcher, readMypyConfig, retirePlugin } from "./mypy-config.ts";
import { readMypyReport } from "./mypy-output.ts";
import { optionPattern, valuesGivenTo } from "./reading.ts";

const OPTIONS = optionPattern(`
  -[cmnpv] --command --module --package --num-workers --verbose --config-file --exclude --exclude-gitignore --pretty
  --python-executable --python-version --platform --ignore-missing-imports --extra-checks --shadow-file --tb
  --(no-)?(allow|disallow|warn|show|hide|follow|always|implicit|cache|custom)-[\\w-]+ --(no-)?strict --(en|dis)able-error-code
  --(no-)?strict-(equality[\\w-]*|optional|bytes) --(no-)?check-untyped-defs --(no-)?explicit-package-bases
  --(no-)?(site-packages|namespace-packages|incremental|native-parser|install-types|local-partial-types|sqlite-cache)
  --non-interactive --scripts-are-modules --enable-incomplete-feature --junit-(xml|format) --[\\w-]+-report
`);

const INSTALLING = "Installing missing stub packages:";

function run(call: CheckerCall, cache: string, overrides: readonly string[] = []): Promise<ProcessResult> {
  const { targets, userArguments, python } = call;
  // mypy takes its paths in one run, so ours go beside the user's.
  const firstPath = userArguments.findIndex(
    (argument, index) => !userArguments[index - 1]?.startsWith("-") && call.exists(argument),
  );
  return call.run([
    ...["--output", "json", "--cache-dir", path.join(call.cache, cache)],
    ...(python ? ["--python-executable", python] : []),
    ...userArguments.toSpliced(firstPath < 0 ? userArguments.length : firstPath, 0, ...targets),
    ...overrides,
  ]);
}

/** Whether non-ASCII text comes early enough on a finding's lines to have moved its columns. */
function hasDoubtfulColumns({ file, start, end }: Finding, call: CheckerCall): boolean {
  if (!file || !start || start.column < 0) return false;
  return [start, end ?? start].some(({ line, column }) => {
    const before = call.linesOf(file)[line - 1]?.slice(0, column + 2) ?? "";
    return /\P{ASCII}/u.test(before) || (line === 1 && call.hasByteOrderMark(file));
  });
}

/**
 * After non-ASCII text, mypy's native parser gives several columns the same number, so no conversion is exact.
 * The older parser counts bytes. It supplies the columns only: the findings stay those of the user's own set-up.
 */
async function withByteColumns(findings: Finding[], call: CheckerCall): Promise<Finding[]> {
  const doubtful = new Set(findings.filter((finding) => hasDoubtfulColumns(finding, call)));
  if (doubtful.size === 0) return findings;
  const output = await run(call, "columns", ["--no-native-parser", "--num-workers", "0"]);
  if (output.stderr.includes("unrecognized arguments")) return findings;

  const identity = ({ file, start, rule, message }: Finding) => JSON.stringify([file, start?.line, rule, message]);
  const twins = new Map<string, Finding[]>();
  for (const twin of findingsIfAny(output)) twins.set(identity(twin), [...(twins.get(identity(twin)) ?? []), twin]);
  return findings.map((finding) => {
    const twin = twins.get(identity(finding))?.shift();
    return doubtful.has(finding) ? (twin ?? { ...finding, unit: "code-point" }) : finding;
  });
}

function findingsIfAny(output: ProcessResult): Finding[] {
  try {
    return readMypyReport(output).findings;
  } catch (error) {
    if (error instanceof UnusableOutput) return [];
    throw error;
  }
}

export const mypy: Checker = {
  name: "mypy",
  configNames: ["mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg"],
  staysInRepository: true,
  options: OPTIONS,
  configOptions: ["--config-file"],
  userConfigFiles: mypyUserConfigs,
  pythonOptions: ["--python-executable", "--no-site-packages"],
  targetOptions: ["--package", "-p", "--module", "-m", "--command", "-c"],
  moduleOptions: ["--package", "-p", "--module", "-m"],
  importVariable: "MYPYPATH",
  oldestVersion: "1.11",
  refusedOptions: [],
  outputOptions: [],
  needsTargets: true,
  commentRules: ["unused-ignore"],
  followsActiveEnvironment: false,
  failsOnWarnings: () => false,
  isOwnConfig: (file, text) => !file.endsWith(".toml") || text.includes("tool.mypy"),
  readConfig: readMypyConfig,
  readArguments: (args) => ({ excludes: patternMatcher(valuesGivenTo(["--exclude"], args)) }),
  adaptConfig: retirePlugin,

  async check(call) {
    const first = await run(call, "findings");
    // With --install-types, pip's words may stand in the report. A second run has nothing left to install.
    const report = readMypyReport(first.stdout.includes(INSTALLING) ? await run(call, "findings") : first);
    return { ...report, findings: await withByteColumns(report.findings, call) };
  },
};

import path from "node:path";
import { UnusableOutput, type Checker, type Finding, type Invocation } from "./checker.ts";
import type { Output } from "../../system/execute.ts";
import { readMypyConfig, retirePlugin } from "./mypy-config.ts";
import { readMypyReport } from "./mypy-output.ts";
import { optionPattern } from "./reading.ts";

const OPTIONS = optionPattern(`
  -[cmnpv] --command --module --package --num-workers --verbose --config-file --exclude --exclude-gitignore --pretty
  --python-executable --python-version --platform --ignore-missing-imports --extra-checks --shadow-file --tb
  --(no-)?(allow|disallow|warn|show|hide|follow|always|implicit|cache|custom)-[\\w-]+ --(no-)?strict --(en|dis)able-error-code
  --(no-)?strict-(equality[\\w-]*|optional|bytes) --(no-)?check-untyped-defs --(no-)?explicit-package-bases
  --(no-)?(site-packages|namespace-packages|incremental|native-parser|install-types|local-partial-types|sqlite-cache)
  --non-interactive --scripts-are-modules --enable-incomplete-feature --junit-(xml|format) --[\\w-]+-report
`);

function run(invocation: Invocation, cache: string, overrides: readonly string[] = []): Promise<Output> {
  const { targets, userArguments, python } = invocation;
  // mypy takes its paths in one run, so ours go beside the user's.
  const firstPath = userArguments.findIndex(
    (argument, index) => !userArguments[index - 1]?.startsWith("-") && invocation.exists(argument),
  );
  return invocation.run([
    ...["--output", "json", "--cache-dir", path.join(invocation.cache, cache)],
    ...(python ? ["--python-executable", python] : []),
    ...userArguments.toSpliced(firstPath < 0 ? userArguments.length : firstPath, 0, ...targets),
    ...overrides,
  ]);
}

/** Whether non-ASCII text comes early enough on a finding's lines to have moved its columns. */
function hasDoubtfulColumns({ file, start, end }: Finding, invocation: Invocation): boolean {
  if (!file || !start || start.column < 0) return false;
  return [start, end ?? start].some(({ line, column }) => {
    const before = invocation.linesOf(file)[line - 1]?.slice(0, column + 2) ?? "";
    return /\P{ASCII}/u.test(before) || (line === 1 && invocation.hasByteOrderMark(file));
  });
}

/**
 * After non-ASCII text, mypy's native parser gives several columns the same number, so no conversion is exact.
 * The older parser counts bytes. It supplies the columns only: the findings stay those of the user's own set-up.
 */
async function withByteColumns(findings: Finding[], invocation: Invocation): Promise<Finding[]> {
  const doubtful = new Set(findings.filter((finding) => hasDoubtfulColumns(finding, invocation)));
  if (doubtful.size === 0) return findings;
  const output = await run(invocation, "columns", ["--no-native-parser", "--num-workers", "0"]);
  if (output.stderr.includes("unrecognized arguments")) return findings;

  const identity = ({ file, start, rule, message }: Finding) => JSON.stringify([file, start?.line, rule, message]);
  const twins = new Map<string, Finding[]>();
  for (const twin of findingsIfAny(output)) twins.set(identity(twin), [...(twins.get(identity(twin)) ?? []), twin]);
  return findings.map((finding) => {
    const twin = twins.get(identity(finding))?.shift();
    return doubtful.has(finding) ? (twin ?? { ...finding, unit: "code-point" }) : finding;
  });
}

function findingsIfAny(output: Output): Finding[] {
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
  pythonOptions: ["--python-executable", "--no-site-packages"],
  targetOptions: ["--package", "-p", "--module", "-m", "--command", "-c"],
  moduleOptions: ["--package", "-p", "--module", "-m"],
  importVariable: "MYPYPATH",
  oldestVersion: "1.11",
  refusedOptions: [],
  needsTargets: true,
  commentRules: ["unused-ignore"],
  followsActiveEnvironment: false,
  failsOnWarnings: () => false,
  isOwnConfig: (file, text) => !file.endsWith(".toml") || text.includes("tool.mypy"),
  readConfig: readMypyConfig,
  adaptConfig: retirePlugin,

  async check(invocation) {
    const report = readMypyReport(await run(invocation, "findings"));
    return { ...report, findings: await withByteColumns(report.findings, invocation) };
  },
};

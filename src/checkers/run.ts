// Runs one checker on its mirror of a lowered project.
import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../diagnostic.ts";
import type { Lowerer } from "../engine.ts";
import { shown } from "../system/errors.ts";
import type { LoweredFile } from "../input/lower-file.ts";
import { contains, nameFrom, readTextIfPresent } from "../system/paths.ts";
import { Baseline } from "./mirror/baseline.ts";
import { describeFailure, describeOldVersion } from "./findings/checker-failure.ts";
import { UnusableOutput, type Finding, type CheckerCall, type CheckerReport } from "./adapters/checker.ts";
import type { Choice } from "./plan/choose.ts";
import { isImportArtefact } from "./findings/import-findings.ts";
import { chooseInterpreter, type Environments } from "./plan/interpreter.ts";
import { hasByteOrderMark, readNotebook } from "../input/lines.ts";
import { isNotebook } from "../input/notebook.ts";
import { inModule } from "./findings/cells.ts";
import { BackMapper } from "./findings/map-back.ts";
import { Mirror } from "./mirror/mirror.ts";
import { stage } from "./mirror/stage.ts";
import { execute } from "../system/execute.ts";
import type { CheckScope } from "./scope/scope.ts";
import type { CheckRequest } from "./plan/request.ts";
import { isSuppressed } from "./findings/suppressed.ts";

export interface LoweredProject {
  request: CheckRequest;
  /** The checker's own folder. */
  cache: string;
  scope: CheckScope;
  /** The files that lowering changed. */
  files: ReadonlyMap<string, LoweredFile>;
  engine: Lowerer;
  environments: Environments;
}

export interface CheckerResult {
  checker: string;
  diagnostics: Diagnostic[];
  /** Whether the checker alone would have failed. */
  failed: boolean;
  /** The files that it reported on and that it saw as they are written. */
  unloweredFiles: string[];
  remarks: string;
  notices: string[];
  /** Present when the checker did not do its job: what went wrong, and then its own words. */
  failure?: string;
}

const SETTINGS_FILE = /\.(toml|json|ini|cfg)$/;

/** Whether a checker would still fail with only these findings. */
function failsOn(
  findings: readonly Finding[],
  { checker, configFiles }: Choice,
  { userArguments }: CheckRequest,
): boolean {
  const has = (wanted: Finding["severity"]) => findings.some(({ severity }) => severity === wanted);
  const settings = [...userArguments, ...configFiles.map((file) => readTextIfPresent(file))].join("\n");
  return has("error") || (has("warning") && checker.failsOnWarnings(settings));
}

/** What the mirror needs of the lowered project. */
function contentsOf({ scope, files, environments }: LoweredProject) {
  const { places, importRoots, installed } = scope;
  // An installed copy gives way to its source only where lowering has made the two differ.
  const editable = [
    ...scope.editable,
    ...installed.filter((root) => [...files.keys()].some((file) => contains(root, file))),
  ];
  // Only a file that was too large to lower has a path for its data.
  const bytesOf = (file: string, { content: { data } }: LoweredFile) =>
    isNotebook(file) ? readNotebook(file).withPython(data.toString()) : (data as Buffer);
  return {
    lowered: new Map([...files].map(([file, lowered]) => [file, bytesOf(file, lowered)])),
    copied: places,
    importRoots,
    editable,
    mustUseActiveEnvironment: editable.length > 0 || environments.named !== undefined,
  };
}

/** Runs the checker and saves its baseline. Some fail on findings that they have just recorded, and are run again. */
async function checkWithBaseline({ checker }: Choice, call: CheckerCall, baseline?: Baseline): Promise<CheckerReport> {
  const report = await checker.check(call);
  const notices = [...(report.notices ?? []), ...(baseline?.save() ? [`updated ${shown(baseline.file)}`] : [])];
  const userArguments = call.userArguments.filter((argument) => argument !== checker.baseline?.updateOption);
  const hasRecorded = userArguments.length < call.userArguments.length && report.findings.length > 0;
  return { ...(hasRecorded ? await checker.check({ ...call, userArguments }) : report), notices };
}

export async function runChecker(choice: Choice, project: LoweredProject, signal: AbortSignal): Promise<CheckerResult> {
  const { checker, command } = choice;
  const { request, cache, files, engine, environments } = project;
  const mirror = new Mirror(path.join(cache, "mirror"));
  const folder = mirror.pathOf(choice.folder);

  const interpreter = chooseInterpreter(choice, request, environments);
  const baseline = choice.baseline === undefined ? undefined : new Baseline(choice.baseline, mirror);
  const { userArguments, variables } = stage(mirror, choice, request, { ...contentsOf(project), baseline });
  const env = { ...process.env, ...interpreter.variables, ...variables };
  const mapper = new BackMapper({
    origin: checker.name,
    mirror,
    folder,
    fallback: choice.configFiles[0] ?? request.input,
    lowered: new Map([...files].map(([file, { output }]) => [file, output])),
    respell: (message) => engine.respell(message),
  });
  // A checker that walks the project may come upon the restored source of a library, in the cache.
  const libraries = project.scope.settings.libraries.map(({ root }) => mirror.pathOf(root));
  const isKept = (finding: Finding) =>
    !libraries.some((root) => contains(root, path.resolve(folder, finding.file ?? ""))) &&
    !isSuppressed(checker, finding, mapper.generatedLine(finding), mapper.isGenerated(finding)) &&
    !isImportArtefact(finding, (file) => mapper.originsOf(file));
  const placed = (finding: Finding) => {
    const { file = "" } = finding;
    return isNotebook(file) ? inModule(finding, mapper.fileOf(file), mapper.linesOf(file)) : finding;
  };
  let ownArguments: readonly string[] = [];
  const call: CheckerCall = {
    targets: choice.targets.map((target) => (nameFrom(choice.folder, target) || ".").replace(/^[-@]/, "./$&")),
    userArguments,
    cache,
    python: interpreter.told,
    run(args) {
      ownArguments = args.filter((argument) => !userArguments.includes(argument));
      return execute({ ...command, args: [...command.args, ...args] }, { cwd: folder, env, signal });
    },
    exists: (file) => fs.existsSync(path.resolve(folder, file)),
    linesOf: (file) => mapper.linesOf(file),
    hasByteOrderMark: (file) => hasByteOrderMark(path.resolve(folder, file)),
  };

  try {
    const { findings, failed, remarks, notices = [] } = await checkWithBaseline(choice, call, baseline);
    const kept = findings.map(placed).filter(isKept);
    const names = new Set(kept.flatMap(({ file, start }) => (file && start ? file : [])));
    return {
      checker: checker.name,
      diagnostics: mapper.diagnostics(kept),
      failed: failed && (kept.length === findings.length || failsOn(kept, choice, request)),
      unloweredFiles: [...names]
        .filter((name) => !mapper.originsOf(name))
        .map((name) => mapper.fileOf(name))
        .filter((file) => !SETTINGS_FILE.test(file)),
      remarks: mapper.reword(remarks),
      notices,
    };
  } catch (error) {
    if (!(error instanceof UnusableOutput)) throw error;
    const tooOld = await describeOldVersion(checker, error.output, ownArguments, (args) => call.run(args));
    const failure = tooOld ?? mapper.reword(describeFailure(checker.name, error));
    const diagnostics = mapper.diagnostics(error.findings.map(placed).filter(isKept));
    return { checker: checker.name, diagnostics, failed: true, unloweredFiles: [], remarks: "", notices: [], failure };
  }
}

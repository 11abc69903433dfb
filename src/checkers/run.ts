// Runs one checker on its mirror of a lowered project.
import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../diagnostic.ts";
import type { Engine } from "../engine.ts";
import { packageFolders } from "../project/environment.ts";
import { contains, nameFrom, readTextIfPresent } from "../project/paths.ts";
import type { BuiltFile } from "../project/project.ts";
import { UnusableOutput, type Finding } from "./checker.ts";
import type { Choice } from "./choose.ts";
import { chooseInterpreter, type Environments } from "./interpreter.ts";
import { hasByteOrderMark } from "./lines.ts";
import { BackMapper } from "./map-back.ts";
import { Mirror } from "./mirror/mirror.ts";
import { stage } from "./mirror/stage.ts";
import { execute } from "./process.ts";
import type { Request } from "./setup.ts";
import { isSuppressed } from "./suppressed.ts";

export interface LoweredProject {
  request: Request;
  cache: string;
  files: readonly BuiltFile[];
  engine: Engine;
  environments: Environments;
}

export interface Verdict {
  checker: string;
  diagnostics: Diagnostic[];
  /** Whether the checker alone would have failed. */
  failed: boolean;
  remarks: string;
  /** Present when the checker did not do its job: what went wrong, and then its own words. */
  breakdown?: string;
}

/** The folders that an editable install adds and that lead to lowered files. */
function editableFolders(interpreter: string | undefined, files: readonly BuiltFile[]): string[] {
  const folders = interpreter ? packageFolders(interpreter) : [];
  return folders.filter((folder) => files.some(({ source, lowered }) => lowered && contains(folder, source)));
}

function describeBreakdown(name: string, { output, findings }: UnusableOutput): string {
  const { status, stdout, stderr } = output;
  const ending = typeof status === "string" ? `was ended by ${status}` : `exited with ${status}`;
  const outcome = findings.length > 0 ? ", so its report may be incomplete" : " and no usable report";
  const fault = typeof status === "number" && status < 0 ? "could not be started" : ending + outcome;
  const words = [stderr, stdout].map((text) => text.trimEnd()).filter(Boolean);
  return [`${name} ${fault}${words.length > 0 ? ":" : ""}`, ...words].join("\n");
}

/** Whether a checker would still fail with only these findings. */
function failsOn(findings: readonly Finding[], { checker, configFiles }: Choice, { userArguments }: Request): boolean {
  const has = (wanted: Finding["severity"]) => findings.some(({ severity }) => severity === wanted);
  const settings = [...userArguments, ...configFiles.map((file) => readTextIfPresent(file))].join("\n");
  return has("error") || (has("warning") && checker.failsOnWarnings(settings));
}

export async function runChecker(choice: Choice, project: LoweredProject, signal: AbortSignal): Promise<Verdict> {
  const { checker, command } = choice;
  const { request, files, engine, environments } = project;
  const cache = path.join(project.cache, checker.name);
  const mirror = new Mirror(path.join(cache, "mirror"));
  const folder = mirror.pathOf(choice.folder);

  const interpreter = chooseInterpreter(choice, request, environments);
  const editable = editableFolders(interpreter.used, files);
  const mustUseActiveEnvironment = editable.length > 0 || environments.named !== undefined;
  const { userArguments, variables } = stage(mirror, choice, request, { files, editable, mustUseActiveEnvironment });
  const env = { ...process.env, ...interpreter.variables, ...variables };
  const mapper = new BackMapper({
    origin: checker.name,
    mirror,
    folder,
    fallback: choice.configFiles[0] ?? request.input,
    lowered: new Map(files.map(({ source, lowered }) => [source, lowered])),
    respell: (message) => engine.respell(message),
  });
  const isKept = (finding: Finding) => !isSuppressed(checker, finding, mapper.generatedLine(finding));

  try {
    const { findings, failed, remarks } = await checker.check({
      targets: choice.targets.map((target) => (nameFrom(choice.folder, target) || ".").replace(/^[-@]/, "./$&")),
      userArguments,
      cache,
      python: interpreter.told,
      run: (args) => execute({ ...command, args: [...command.args, ...args] }, { cwd: folder, env, signal }),
      exists: (file) => fs.existsSync(path.resolve(folder, file)),
      linesOf: (file) => mapper.linesOf(file),
      hasByteOrderMark: (file) => hasByteOrderMark(path.resolve(folder, file)),
    });
    const kept = findings.filter(isKept);
    return {
      checker: checker.name,
      diagnostics: mapper.diagnostics(kept),
      failed: failed && (kept.length === findings.length || failsOn(kept, choice, request)),
      remarks: mapper.reword(remarks),
    };
  } catch (error) {
    if (!(error instanceof UnusableOutput)) throw error;
    const breakdown = mapper.reword(describeBreakdown(checker.name, error));
    const diagnostics = mapper.diagnostics(error.findings.filter(isKept));
    return { checker: checker.name, diagnostics, failed: true, remarks: "", breakdown };
  }
}

// Runs `protomerge lsp` in each folder of the workspace.
import path from "node:path";
import { commands, extensions, window, workspace, type ExtensionContext, type Uri, type WorkspaceFolder } from "vscode";
import { LanguageClient, type DynamicFeature, type StaticFeature } from "vscode-languageclient/node";
import { commandLine } from "../../src/system/programs.ts";
import { findProtomerge, mentionsProtomerge } from "./find.ts";
import { warnOfOtherCheckers } from "./other-checkers.ts";

interface PythonExtension {
  environments: { getActiveEnvironmentPath(folder: Uri): { path: string } };
}

class Client extends LanguageClient {
  /** A command's name can be registered only once, and the checker's own extension or another folder may have it. */
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const isCommands = "registrationType" in feature && feature.registrationType.method === "workspace/executeCommand";
    if (!isCommands) super.registerFeature(feature);
  }
}

let clients: Client[] = [];
/** Starts and stops run one after another. */
let queue = Promise.resolve();

async function selectedInterpreter({ uri }: WorkspaceFolder): Promise<string | undefined> {
  const python = await extensions.getExtension<PythonExtension>("ms-python.python")?.activate();
  const interpreter = python?.environments.getActiveEnvironmentPath(uri).path;
  return interpreter && path.isAbsolute(interpreter) ? interpreter : undefined;
}

async function start(folder: WorkspaceFolder): Promise<void> {
  const settings = workspace.getConfiguration("protomerge", folder);
  if (!settings.get("enable")) return;
  const cwd = folder.uri.fsPath;
  const named = settings.get("path", "");
  const program = named
    ? path.resolve(cwd, named)
    : findProtomerge(cwd, await selectedInterpreter(folder).catch(() => undefined));
  if (!program) {
    const message = `protomerge was not found for ${folder.name}. Install it in the project's environment, or set protomerge.path.`;
    if (mentionsProtomerge(cwd)) void window.showErrorMessage(message);
    return;
  }
  const {
    program: command,
    args,
    ...quoting
  } = commandLine({ program, args: ["lsp", ...settings.get<string[]>("arguments", [])] });
  const pattern = { baseUri: folder.uri.toString(), pattern: "**/*" };
  // With one folder, files outside it are served too, such as a library's that a definition leads to.
  const isOnly = workspace.workspaceFolders?.length === 1;
  const client = new Client(
    "protomerge",
    isOnly ? "protomerge" : `protomerge (${folder.name})`,
    { command, args: [...args], options: { cwd, ...quoting } },
    {
      documentSelector: [
        { scheme: "file", language: "python", ...(!isOnly && { pattern }) },
        // An unsaved buffer belongs to no folder, so the first one serves it.
        ...(folder.index === 0 ? [{ scheme: "untitled", language: "python" }] : []),
      ],
      workspaceFolder: folder,
    },
  );
  clients.push(client);
  // The client shows its own message when it cannot start.
  await client.start().catch(() => {});
}

async function stop(): Promise<void> {
  await Promise.allSettled(clients.map((client) => client.dispose()));
  clients = [];
}

function restart(): Promise<void> {
  const folders = () => workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file") ?? [];
  const run = async () => {
    await stop();
    await Promise.all(folders().map(start));
  };
  return (queue = queue.then(run, run));
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    commands.registerCommand("protomerge.restart", restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("protomerge") && restart()),
  );
  await restart();
  if (clients.length > 0) void warnOfOtherCheckers();
}

export const deactivate = (): Promise<void> => queue.then(stop, stop);

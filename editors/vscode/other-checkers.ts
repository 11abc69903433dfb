// Another checker's extension reads the source as it is, and so underlines every intersection.
import { commands, ConfigurationTarget, extensions, window, workspace } from "vscode";

const PYLANCE = "ms-python.vscode-pylance";
const OTHERS = {
  "ms-pyright.pyright": "Pyright",
  "detachhead.basedpyright": "BasedPyright",
  "astral-sh.ty": "ty",
  "meta.pyrefly": "Pyrefly",
  "ms-python.mypy-type-checker": "Mypy Type Checker",
};
const NEVER = "Don't show again";

async function warn(name: string, remedy: string): Promise<boolean> {
  const message = `${name} also checks these files, so it will repeat protomerge's findings and report errors on intersections.`;
  const choice = await window.showWarningMessage(message, remedy, NEVER);
  if (choice === NEVER) await workspace.getConfiguration("protomerge").update("warnOfOtherCheckers", false);
  return choice === remedy;
}

async function warnOfPylance(): Promise<void> {
  const python = workspace.getConfiguration("python");
  const isOn = extensions.getExtension(PYLANCE) && !["None", "Jedi"].includes(python.get("languageServer", ""));
  if (isOn && (await warn("Pylance", "Turn Pylance off in this workspace")))
    await python.update("languageServer", "None", ConfigurationTarget.Workspace);
}

export async function warnOfOtherCheckers(): Promise<void> {
  if (!workspace.getConfiguration("protomerge").get("warnOfOtherCheckers")) return;
  const others = Object.entries(OTHERS).map(async ([id, name]) => {
    if (extensions.getExtension(id) && (await warn(`The ${name} extension`, "Open it to disable it")))
      await commands.executeCommand("extension.open", id);
  });
  await Promise.all([warnOfPylance(), ...others]);
}

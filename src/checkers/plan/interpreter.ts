import path from "node:path";
import { findCommand, interpreterOnPath } from "../../environment/environment.ts";
import { interpreterOf, programFolders } from "../../system/programs.ts";
import { valuesGivenTo } from "../adapters/reading.ts";
import type { Choice } from "./choose.ts";
import { activation, interpreterBehind } from "./programs.ts";
import { indexOfOption, type CheckRequest } from "./request.ts";

/** The environment that the user named to protomerge, and the one that protomerge found. */
export interface Environments {
  named: string | undefined;
  found: string | undefined;
}

export interface Interpreter {
  /** The interpreter whose packages the checker will see, as far as can be told. */
  used: string | undefined;
  /** The interpreter to name in an option, when the checker would not find it alone. */
  told?: string;
  variables?: NodeJS.ProcessEnv;
}

export function chooseInterpreter(choice: Choice, request: CheckRequest, { named, found }: Environments): Interpreter {
  const { checker, command, python: configured } = choice;
  const { cwd, userArguments } = request;
  if (indexOfOption(userArguments, checker.pythonOptions) >= 0) {
    const given = valuesGivenTo(checker.pythonOptions, userArguments).at(-1);
    return { used: interpreterOf(given && findCommand(given, cwd)) ?? interpreterOf(configured ?? found) };
  }

  const used = interpreterOf(named ?? configured ?? found);
  if (!used)
    return { used: checker.followsActiveEnvironment ? interpreterOnPath() : interpreterBehind(command.program) };
  const isInstalledThere = programFolders(used).includes(path.dirname(command.program));
  const findsIt = !named && (checker.followsActiveEnvironment || configured || isInstalledThere);
  return { used, told: findsIt ? undefined : used, variables: activation(used) };
}

import path from "node:path";
import type { Choice } from "./choose.ts";
import { activation, interpreterOf, interpreterOnPath } from "./programs.ts";
import { indexOfOption, pathGivenTo, type Request } from "./setup.ts";

/** The environment that the user named to protomerge, and the one that protomerge found. */
export interface Environments {
  named: string | undefined;
  found: string | undefined;
}

export interface Interpreter {
  /** The one whose packages the checker will see, as far as can be told. */
  used: string | undefined;
  /** The same, when only an option will make the checker use it. */
  told?: string;
  variables?: NodeJS.ProcessEnv;
}

export function chooseInterpreter(choice: Choice, request: Request, { named, found }: Environments): Interpreter {
  const { checker, command, python: configured } = choice;
  if (indexOfOption(request.userArguments, checker.pythonOptions) >= 0)
    return { used: interpreterOf(pathGivenTo(checker.pythonOptions, request)) };

  const home = path.dirname(command.program);
  const used = interpreterOf(named ?? configured ?? found);
  if (!used) return { used: checker.followsActiveEnvironment ? interpreterOnPath() : interpreterOf(home) };
  const findsIt = !named && (checker.followsActiveEnvironment || configured || home === path.dirname(used));
  return { used, told: findsIt ? undefined : used, variables: activation(used) };
}

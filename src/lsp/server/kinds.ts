import path from "node:path";
import type { Choice } from "../../checkers/plan/choose.ts";
import { findProgram, foldersIn, type Command } from "../../system/programs.ts";

/** All that differs between the checkers' servers. */
export interface ServerKind {
  /** The server's command, given the checker's. Undefined if it is not installed. */
  command(checker: Command): Command | undefined;
  /** The section of the editor's settings, and the keys in it, that name an interpreter. */
  pythonSetting: readonly string[];
  /** The section and keys that name more import roots. */
  importSetting?: readonly string[];
  /** True when the server reads imported files from disk even while they are open. */
  needsMirror?: true;
  /** True when errors that the server met while answering a request stay in a file until that file itself changes. */
  keepsStaleFindings?: true;
  /** The command that sorts a file's imports. */
  organizeImports?: string;
}

const subcommand = (name: string) => (checker: Command) => ({ ...checker, args: [...checker.args, name] });

const pyrightFamily = (name: string): ServerKind => ({
  pythonSetting: ["python", "pythonPath"],
  keepsStaleFindings: true,
  organizeImports: `${name}.organizeimports`,
  command({ program, args: [script] }) {
    if (script) return { program, args: [path.join(path.dirname(script), "langserver.index.js"), "--stdio"] };
    const server = findProgram(`${name}-langserver`, [path.dirname(program), ...foldersIn("PATH")]);
    return server === undefined ? undefined : { program: server, args: ["--stdio"] };
  },
});

const KINDS: Record<string, ServerKind> = {
  pyright: pyrightFamily("pyright"),
  ty: { command: subcommand("server"), pythonSetting: ["ty", "configuration", "environment", "python"] },
  pyrefly: {
    command: subcommand("lsp"),
    pythonSetting: ["python", "pythonPath"],
    importSetting: ["python", "pyrefly", "extraPaths"],
    needsMirror: true,
  },
  basedpyright: pyrightFamily("basedpyright"),
};

export const hasServer = (name: string): boolean => Object.hasOwn(KINDS, name);

export const kindOf = ({ checker }: Choice): ServerKind => KINDS[checker.name]!;

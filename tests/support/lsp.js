// Starts `protomerge lsp` on a scratch project.
import { setTimeout as sleep } from "node:timers/promises";
import { COMMAND, ENVIRONMENT } from "./checking.js";
import { Client } from "./lsp-client.js";

export const SERVERS = ["pyright", "basedpyright", "ty", "pyrefly"];

/** Without a configuration, basedpyright reports much more than the others, and pyrefly much less. */
export const CONFIGURATIONS = {
  pyright: {},
  basedpyright: { "pyrightconfig.json": '{ "typeCheckingMode": "standard" }' },
  ty: {},
  pyrefly: { "pyrefly.toml": "" },
};

const clients = [];
afterAll(() => Promise.all(clients.map((client) => client.stop())));

export function startEditor(root, flags, { env, settings, ...options } = {}) {
  const client = new Client([process.execPath, COMMAND, "lsp", ...flags], root, {
    env: { ...ENVIRONMENT, ...env },
    settings,
  });
  clients.push(client);
  return client.start(options);
}

/** Retries until the assertion holds. The deadline is there only to turn a hang into a failure. */
export async function until(assertion) {
  for (const deadline = Date.now() + Number(process.env.LSP_WAIT ?? 90_000); ; await sleep(50)) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A hint only fades text, and `check` has none. */
export const withoutHints = (diagnostics) => diagnostics.filter(({ severity }) => severity !== 4);

export const pull = async (editor, name) => withoutHints((await editor.ask("diagnostic", name)).items);

/** The text under each diagnostic. */
export const underlined = (editor, name, diagnostics) => diagnostics.map(({ range }) => editor.textIn(name, range));

/** What was pushed for the text as it is now. */
export const pushed = (editor, name) => underlined(editor, name, withoutHints(editor.pushed.get(name).diagnostics));

export async function completions(editor, name, marked) {
  const answer = await editor.ask("completion", name, marked);
  return answer.items ?? answer;
}

export const labelsOf = (items) => items.map(({ label }) => label);

// Times `protomerge lsp` on a real project, beside each server alone on the lowered project.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../tests/support/lsp-client.js";
import { median } from "./measure.mjs";

const FILE = "betty/privacy/privatizer.py";
/** The lines to type in are put before this one, in a method. */
const ANCHOR = "        if subject.privacy is Privacy.PUBLIC:";
const WARM_UP_RUNS = 5;
const KEYSTROKE_GAP_MS = 120;

const SERVERS = {
  pyright: ["node_modules/.bin/pyright-langserver", "--stdio"],
  basedpyright: [".checkers/bin/basedpyright-langserver", "--stdio"],
  ty: [".checkers/bin/ty", "server"],
  pyrefly: [".checkers/bin/pyrefly", "lsp"],
};

function prepare({ work, protomerge, betty }) {
  const { environment } = betty;
  const [source, lowered] = ["source", "lowered"].map((name) => path.join(work, name));
  fs.cpSync(path.join(betty.source, "betty"), path.join(source, "betty"), { recursive: true });
  fs.writeFileSync(path.join(source, "pyrefly.toml"), "");
  spawnSync(protomerge[0], [...protomerge.slice(1), source, lowered, "--python", environment, "--no-cache"]);
  return { environment, source, lowered };
}

async function diagnosticsAfter(editor, old, typed, file = FILE) {
  editor.replace(file, old, typed);
  await editor.ask("diagnostic", file);
}

/** An empty answer would be fast for nothing, so it is refused. */
const ACTIONS = {
  "a keystroke's diagnostics": (editor) => diagnosticsAfter(editor, "typed = 1", "typed = 11"),
  async "a hover"(editor) {
    if (!(await editor.ask("hover", FILE, "def privatize(self, sub‸ject"))) throw new Error("the hover is empty");
  },
  async "a dot's completion"(editor) {
    editor.replace(FILE, "dotted = self", "dotted = self.");
    const answer = await editor.ask("completion", FILE, "dotted = self.‸");
    editor.replace(FILE, "dotted = self.", "dotted = self");
    if (!(answer.items ?? answer).some(({ label }) => label === "privatize"))
      throw new Error("the completion is wrong");
  },
};

/** Keystrokes on the line of an intersection: in a module that few others rest on, and in one that most do. */
const SIGNATURES = {
  "a keystroke beside an intersection": [FILE, "def _privatize_has_notes("],
  "the same, in a module that most others import": ["betty/model/collections.py", "def replace("],
};

async function timeInTurn(editors, runs, action) {
  const times = editors.map(() => []);
  for (let run = -WARM_UP_RUNS; run < runs; run++)
    // A server may still be busy when the other's turn comes, so each goes first equally often.
    for (const [index, editor] of run % 2 ? [...editors.entries()].reverse() : editors.entries()) {
      await sleep(KEYSTROKE_GAP_MS / editors.length);
      const start = performance.now();
      await action(editor);
      if (run >= 0) times[index].push(performance.now() - start);
    }
  return times.map(median);
}

export async function* editorLatencies({ root, runs, ...options }) {
  const { environment, source, lowered } = prepare(options);
  const folders = [
    path.join(environment, "bin"),
    path.join(root, ".checkers/bin"),
    path.join(root, "node_modules/.bin"),
  ];
  const env = { ...process.env, VIRTUAL_ENV: environment, PATH: [...folders, process.env.PATH].join(path.delimiter) };
  for (const [server, [program, ...args]] of Object.entries(SERVERS)) {
    const editors = [
      new Client([...options.protomerge, "lsp", "--checker", server], source, { env }),
      new Client([path.join(root, program), ...args], lowered, { env }),
    ];
    try {
      for (const editor of editors) {
        await editor.start();
        editor.open(FILE);
        await diagnosticsAfter(editor, ANCHOR, `        typed = 1\n        dotted = self\n${ANCHOR}`);
      }
      for (const [action, perform] of Object.entries(ACTIONS)) {
        const [proxied, alone] = await timeInTurn(editors, runs, perform);
        yield { server, action, alone, proxied };
      }
      for (const [action, [file, signature]] of Object.entries(SIGNATURES)) {
        if (file !== FILE) for (const editor of editors) editor.open(file);
        const type = (editor) => diagnosticsAfter(editor, signature, `${signature} `, file);
        const [proxied, alone] = await timeInTurn(editors, runs, type);
        yield { server, action, alone, proxied };
      }
    } finally {
      await Promise.all(editors.map((editor) => editor.stop()));
    }
  }
}

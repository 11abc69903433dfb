// The set-up in docs/editors.md, and the VS Code extension's search for protomerge.
import fs from "node:fs";
import path from "node:path";
import { parse } from "smol-toml";
import { findProtomerge } from "../editors/vscode/find.ts";
import { COMMAND, ENVIRONMENT, project, REPOSITORY, run, TRAITS } from "./support/checking.js";
import { pull, startEditor, underlined } from "./support/lsp.js";

const manual = fs.readFileSync(path.join(REPOSITORY, "docs/editors.md"), "utf8");
const example = (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0];

const FILES = {
  "pyproject.toml": "[tool.ty]\n",
  "traits.py": TRAITS,
  "app.py":
    'from traits import Aged, Named\n\n\ndef show(person: Named & Aged) -> None:\n    print("é😀", person.height)\n',
};

const SESSION = `
local function messages()
  return vim.tbl_map(function(found) return { found.lnum, found.end_col, found.message } end, vim.diagnostic.get(0))
end
vim.cmd.edit("app.py")
assert(vim.wait(120000, function() return #messages() > 0 end), "no diagnostics came")
local diagnostics = messages()

vim.api.nvim_buf_set_lines(0, 4, 5, true, { "    person." })
local params = { textDocument = vim.lsp.util.make_text_document_params(), position = { line = 4, character = 11 } }
local answer = vim.lsp.get_clients()[1]:request_sync("textDocument/completion", params, 120000, vim.fn.bufnr())
local labels = vim.tbl_map(function(item) return item.label end, answer.result.items)

vim.api.nvim_buf_set_lines(0, 4, 5, true, { "    print(person.age)" })
assert(vim.wait(120000, function() return #messages() == 0 end), "the diagnostics stayed")
io.stdout:write(vim.json.encode({ diagnostics = diagnostics, labels = labels }))
vim.cmd("quitall!")
`;

test("Neovim gets diagnostics and completion with the documented configuration", () => {
  const home = project({
    "init.lua": example("lua"),
    "session.lua": SESSION,
    "bin/protomerge": `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`,
  });
  const folders = Object.fromEntries(["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, home]));
  const env = { ...folders, PATH: [path.join(home, "bin"), ENVIRONMENT.PATH].join(path.delimiter) };
  const args = ["--headless", "-u", path.join(home, "init.lua"), "-l", path.join(home, "session.lua")];
  const { status, stdout, stderr } = run(project(FILES), "nvim", args, env);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(JSON.parse(stdout)).toEqual({
    diagnostics: [[4, Buffer.byteLength('    print("é😀", person.height'), expect.stringMatching("Named & Aged")]],
    labels: expect.arrayContaining(["name", "age"]),
  });
});

test("the command that is documented for Helix serves an editor", async () => {
  const { language, "language-server": servers } = parse(example("toml"));
  const { command, args } = servers[language[0]["language-servers"][0]];
  expect([command, args[0]]).toEqual(["protomerge", "lsp"]);
  const editor = await startEditor(project(FILES), args.slice(1));
  editor.open("app.py");
  expect(underlined(editor, "app.py", await pull(editor, "app.py"))).toEqual(["person.height"]);
});

test("the VS Code extension prefers the selected environment, then the nearest", () => {
  const programs = ["chosen/bin", ".venv/bin", "web/node_modules/.bin"];
  const root = project(Object.fromEntries(programs.map((folder) => [`${folder}/protomerge`, "#!/bin/sh\n"])));
  const found = (folder, python) => path.relative(root, path.dirname(findProtomerge(path.join(root, folder), python)));
  expect([found(".", path.join(root, "chosen/bin/python")), found("member"), found("web")]).toEqual(programs);
});

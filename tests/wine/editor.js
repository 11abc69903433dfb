// Runs under Wine. Prints what `protomerge lsp` underlines in keys.py, and its hover over `key`.
import { Client } from "../support/lsp-client.js";

async function main(checker) {
  const editor = await new Client(["protomerge", "lsp", "--checker", checker], process.cwd()).start();
  editor.open("keys.py");
  const { items } = await editor.ask("diagnostic", "keys.py");
  const { contents } = await editor.ask("hover", "keys.py", "len(k‸ey)");
  console.log(JSON.stringify([items.map(({ range }) => editor.textIn("keys.py", range)), contents.value]));
  await editor.stop();
}

void main(process.argv[2]);

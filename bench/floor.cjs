// The floor: plain Node.js reads a tree and writes it again.
const fs = require("node:fs");

function copy(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    if (entry.isDirectory()) copy(`${from}/${entry.name}`, `${to}/${entry.name}`);
    else fs.writeFileSync(`${to}/${entry.name}`, fs.readFileSync(`${from}/${entry.name}`));
  }
}

copy(process.argv[2], process.argv[3]);

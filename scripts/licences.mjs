import fs from "node:fs";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");

/** Writes THIRD-PARTY-LICENSES.txt into a folder, for the packages that these bundled files come from. */
export function writeLicences(target, heading, bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((relative) => {
    const folder = path.resolve(root, relative);
    const { name, version } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled but has no licence file`);
    return `${name} ${version}\n\n${fs.readFileSync(path.join(folder, licence), "utf8").trim()}\n`;
  });
  const text = [`${heading}\n`, ...notices].join(`\n${"-".repeat(80)}\n\n`);
  fs.writeFileSync(path.join(target, "THIRD-PARTY-LICENSES.txt"), text);
}

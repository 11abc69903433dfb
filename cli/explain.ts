import fs from "node:fs";
import path from "node:path";
import { attempt, UsageError } from "../src/system/errors.ts";
import { CHECKER_NAMES, rule } from "../src/config/option-values.ts";
import { RULES } from "../src/rules.ts";

function pageOf(name: string): string {
  const page = path.join(import.meta.dirname, "../docs/rules", `${name}.md`);
  return attempt("read", page, () => fs.readFileSync(page, "utf8"));
}

/** The first sentence below the heading, with links reduced to their text. */
function summaryOf(page: string): string {
  const paragraph = page.split(/\r?\n\r?\n/)[1]!.replace(/\s+/g, " ");
  return paragraph.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replace(/(?:\.(?: .*)?|(?:,[^,]*)?:)$/, ".");
}

/** A rule's page, or without a rule, a line for each rule with its default severity. */
export function explain(name: string | undefined): string {
  const checker = CHECKER_NAMES.find((one) => name?.startsWith(`${one}:`));
  if (checker)
    throw new UsageError(
      `${name} is a rule of ${checker}, which its own manual explains; \`protomerge explain\` lists protomerge's`,
    );
  if (name !== undefined) return pageOf(rule(name, "explain"));
  const rows = Object.entries(RULES).map(([each, level]) => [`${each} (${level})`, summaryOf(pageOf(each))] as const);
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, summary]) => `${label.padEnd(width)}  ${summary}\n`).join("");
}

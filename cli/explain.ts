import fs from "node:fs";
import path from "node:path";
import { attempt } from "../src/project/errors.ts";
import { rule } from "../src/project/values.ts";
import { RULES } from "../src/rules.ts";

/** A rule's page, or without a rule, the list of rules with their default severities. */
export function explain(name: string | undefined): string {
  if (name === undefined)
    return Object.entries(RULES).reduce((list, [each, level]) => `${list}${each} (${level})\n`, "");
  const page = path.join(import.meta.dirname, "../docs/rules", `${rule(name, "explain")}.md`);
  return attempt("read", page, () => fs.readFileSync(page, "utf8"));
}

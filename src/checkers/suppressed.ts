// The only findings that `check` drops: those that protomerge's own suppression comments cause, or fail to stop.
import type { Checker, Finding } from "./checker.ts";

const OWN_COMMENT =
  /# type: ignore\[([^\]]*), unused-ignore\] {2}# pyright: ignore\[([^\]]*)\]$|# pyright: ignore\[(reportMissingModuleSource|reportPrivateUsage)\]$/;

/** `generatedLine` is the text of the finding's line, when protomerge wrote all of it. */
export function isSuppressed(checker: Checker, { rule }: Finding, generatedLine: string | undefined): boolean {
  const comment = OWN_COMMENT.exec(generatedLine ?? "");
  if (!comment) return false;
  const codes = comment.slice(1).join(",").split(/, ?/);
  return checker.commentRules.includes(rule) || codes.some((code) => checker.counterparts?.[code]?.includes(rule));
}

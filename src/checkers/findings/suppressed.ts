// Findings on generated text that `check` drops: those that protomerge's own suppression comments cause or fail to
// stop, and remarks on style.
import type { Checker, Finding } from "../adapters/checker.ts";

const OWN_COMMENT =
  /# type: ignore\[([^\]]*), unused-ignore\] {2}# pyright: ignore\[([^\]]*)\](?: {2}# ty: ignore\[[^\]]*\])?$|# pyright: ignore\[(reportMissingModuleSource|reportPrivateUsage)\]$/;

/**
 * `generatedLine` is the text of the finding's line, when protomerge wrote all of it. `isGenerated` may also tell of
 * a finding on generated text within a line of the user's.
 */
export function isSuppressed(
  checker: Checker,
  { rule }: Finding,
  generatedLine: string | undefined,
  isGenerated = generatedLine !== undefined,
): boolean {
  if (isGenerated && checker.styleRules?.includes(rule)) return true;
  const comment = OWN_COMMENT.exec(generatedLine ?? "");
  if (!comment) return false;
  const codes = comment.slice(1).join(",").split(/, ?/);
  return checker.commentRules.includes(rule) || codes.some((code) => checker.counterparts?.[code]?.includes(rule));
}

// Comments that keep checkers quiet on a generated line, about things that protomerge has checked itself.

/** For each complaint, its codes in mypy, in pyright, and in ty if that reads such a line and objects. */
const CODES = {
  bases: [
    ["misc", "metaclass", "call-arg", "override"],
    [
      "reportCallIssue",
      "reportGeneralTypeIssues",
      "reportIncompatibleMethodOverride",
      "reportIncompatibleVariableOverride",
    ],
  ],
  variance: [["misc", "type-var"], ["reportInvalidTypeVarUse"]],
  method: [
    ["override", "explicit-override"],
    ["reportImplicitOverride", "reportIncompatibleMethodOverride"],
  ],
  property: [
    ["override", "explicit-override", "misc"],
    ["reportImplicitOverride", "reportIncompatibleMethodOverride", "reportIncompatibleVariableOverride"],
  ],
  attribute: [
    ["assignment", "misc"],
    ["reportGeneralTypeIssues", "reportIncompatibleMethodOverride", "reportIncompatibleVariableOverride"],
    ["incompatible-mutable-override"],
  ],
  arguments: [
    ["type-var", "type-arg", "deprecated"],
    ["reportInvalidTypeArguments", "reportMissingTypeArgument", "reportDeprecated"],
    ["invalid-type-arguments"],
  ],
  overlap: [["overload-cannot-match", "overload-overlap"], ["reportOverlappingOverload"]],
  unimplemented: [["no-overload-impl"], ["reportNoOverloadImplementation"]],
} satisfies Record<string, [string[], string[], string[]?]>;

export type Complaint = keyof typeof CODES;

/** Finds the comments by which a user silences a checker, each with its codes unless it silences all. */
export const IGNORE_COMMENTS = /#\s*(?:type|pyright|ty|pyrefly):\s*ignore\b(?:\[([^\]]*)\])?/g;

/** Whether a comment in the user's text silences complaints about type arguments, which a generated line may repeat. */
export const ignoresArguments = (text: string): boolean =>
  [...text.matchAll(IGNORE_COMMENTS)].some(
    ({ 1: codes }) => codes === undefined || CODES.arguments.flat().some((code) => codes.includes(code)),
  );

/** `unused-ignore` keeps the comment clean under `mypy --strict` where there is nothing to suppress. */
export function suppression(...complaints: (Complaint | false | undefined)[]): string {
  if (!complaints.some(Boolean)) return "";
  const named = complaints.flatMap((complaint) => (complaint ? [CODES[complaint]] : []));
  const codes = (checker: 0 | 1 | 2) => [...new Set(named.flatMap((lists) => lists[checker] ?? []))].join(", ");
  const forTy = codes(2) && `  # ty: ignore[${codes(2)}, unused-ignore-comment]`;
  return `  # type: ignore[${codes(0)}, unused-ignore]  # pyright: ignore[${codes(1)}]${forTy}`;
}

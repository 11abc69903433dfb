// Output that is shipped goes through its project's linter. Generated lines keep private names, and spellings that
// run on Python 3.9, whatever ruff's default rules would prefer.

/** Each of those rules, and the generated lines on which it may fire. */
const RULES: Record<string, RegExp> = {
  // ruff does not look for names in the quoted arguments of a base.
  F401: /^\s+from \S+ import \w+ as _/,
  // Too long for one line.
  I001: /^(?=.{80})\s+from \S+ import /,
  PLC0105: /(?<!_co|_contra) = [\w.]*TypeVar\(.*variant=True/,
  PLC0132: /^\s*(\w+) = [\w.]*TypeVar\("(?!\1")/,
  PYI050: /: [\w.]*NoReturn\b/,
  UP007: /\bUnion\[/,
  UP035: /from typing_extensions import /,
  UP037: /^\s*(?:(?:async )?def .*(?::|->) "|\w+: ")/,
  UP040: /\bTypeAlias(?:Type\(| =)/,
  UP044: /\bUnpack\[/,
  UP046: /^\s*class .*\bGeneric\[/,
  UP047: /^\s*def \w+\((?!self|cls).*\b_(?:T|P|Ts)(?![a-z])/,
  UP049: /^\s*(?:class|(?:async )?def) \w+\[/,
};

/** The same for ruff's rules for stubs. */
const STUB_RULES: Record<string, RegExp> = {
  PYI002: /^\s*(?:el)?if /,
  PYI026: /^\s*\w+ = [\w.]+\[/,
};

/** `RUF100` keeps the comment clean where a rule is off, or does not fire. */
export function withLintComment(line: string, isStub: boolean): string {
  const code = line.replace(/(?:^\s*| {2})#.*/, "");
  const patterns = Object.entries(isStub ? { ...STUB_RULES, ...RULES } : RULES);
  const rules = patterns.flatMap(([rule, pattern]) => (pattern.test(code) ? rule : []));
  return rules.length > 0 ? `${line}  # noqa: ${rules.join(", ")}, RUF100` : line;
}

/** Generated imports follow the user's, and would leave that block unsorted. */
export const apartFromSortedImports = (lines: readonly string[]): string[] => ["# isort: off", ...lines, "# isort: on"];

export type Severity = "error" | "warning";

/** Every rule, with its default severity. Each has a page in docs/rules/. */
export const RULES = {
  approximated: "warning",
  "conflicting-member": "error",
  "conflicting-type-arguments": "error",
  "cyclic-alias": "error",
  "empty-intersection": "error",
  "fails-unlowered": "off",
  "internal-error": "error",
  "invalid-operand": "error",
  "limit-exceeded": "error",
  "misused-marker": "error",
  "not-a-class": "error",
  "not-a-protocol": "error",
  "not-lowered": "error",
  "syntax-error": "error",
  "type-argument-count": "error",
  "unbound-type-variable": "error",
  uninhabited: "error",
  "unreadable-source": "error",
  "unresolved-operand": "error",
  "unsupported-negation": "error",
} as const satisfies Record<string, Severity | "off">;

export type Rule = keyof typeof RULES;

/** What the user chose for some rules, in place of the defaults. */
export type Severities = Partial<Record<Rule, Severity | "off">>;

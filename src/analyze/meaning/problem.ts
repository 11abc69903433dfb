import { spanIn, type ModuleSpan } from "../../resolve/module.ts";
import type { Rule } from "../../rules.ts";
import type { Span } from "../../syntax/statement.ts";
import type { Type } from "../../types/model.ts";

export interface Label {
  span: ModuleSpan | undefined;
  message: string;
}

/** A diagnostic before its place is known, or its severity. */
export interface Finding {
  rule: Rule;
  message: string;
  help: string;
  labels?: Label[];
}

export interface Problem extends Finding {
  span: ModuleSpan;
  fix?: { title: string; span: Span; text: string };
}

/** After these there is nothing to write, even if the user silences them. */
export const isFatal = ({ rule }: Finding): boolean =>
  ![
    "approximated",
    "conflicting-member",
    "conflicting-type-arguments",
    "fails-unlowered",
    "not-a-protocol",
    "unbound-type-variable",
    "uninhabited",
  ].includes(rule);

/** Where the intersection at hand names an operand. */
export function spanOfOperand(type: Type): ModuleSpan | undefined {
  const written = type.via ?? type.written;
  return written && spanIn(written.module, written.expr);
}

export const approximated = (message: string, help: string): Finding => ({ rule: "approximated", message, help });

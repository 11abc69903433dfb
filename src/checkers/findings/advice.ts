// Remedies for the checkers' findings that lowering causes.
import type { Diagnostic } from "../../diagnostic.ts";

/** How mypy and pyright go on from the value's type to the one that is wanted. */
const LINK = "(?:[;,] expected|, variable has type| (?:cannot be assigned|is not assignable) to.*? type)";
const REFUSED_AS_OPERAND = new RegExp(`"(\\w+)(?:@\\w+)? & [^"]+"${LINK} "\\1(?:@\\w+)?(?: \\| None)?"`);

/** With the user's spelling restored, a message may seem to say that a `T & P` is no `T`. */
export function adviceFor(message: string): Pick<Diagnostic, "help"> {
  const operand = REFUSED_AS_OPERAND.exec(message)?.[1];
  if (operand === undefined) return {};
  return { help: `protomerge could not see that \`${operand}\` is expected here; \`cast\` the value to it` };
}

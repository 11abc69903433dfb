// Remedies for the checkers' findings that lowering causes.
import type { Diagnostic } from "../../diagnostic.ts";

const TYPE = '"([^"]+ & [^"]+)"';
/** How mypy and pyright go on from the value's type to the one that is wanted. */
const LINK = "(?:[;,] expected|, variable has type| (?:cannot be assigned|is not assignable) to.*? type)";
const REFUSED_AS_ITSELF = new RegExp(`${TYPE}${LINK} "\\1(?: \\| [^"]*)?"`);

/** A remedy for a message that, with the user's spelling restored, seems to say that a type is not itself. */
export function adviceFor(message: string): Pick<Diagnostic, "help"> {
  const intersection = REFUSED_AS_ITSELF.exec(message)?.[1];
  if (intersection === undefined) return {};
  return {
    help: `protomerge could not see that \`${intersection}\` is expected here; \`cast\` the value to it`,
  };
}

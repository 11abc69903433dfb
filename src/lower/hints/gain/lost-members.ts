import { approximated } from "../../../analyze/meaning/problem.ts";
import { describeOperands } from "../../../types/describe.ts";
import type { Type } from "../../../types/model.ts";
import type { HintSite } from "../wrapping.ts";

export function warnMembersLost(
  hint: HintSite,
  added: readonly Type[],
  what: string,
  help = "`cast` the value where those members are needed",
): void {
  hint.warn(approximated(`${what} lacks \`${describeOperands(added)}\` here; no wrong program gets through`, help));
}

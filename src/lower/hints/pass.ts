import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { Lowering } from "../print/lowering.ts";

/** One kind of edit to code that runs. `sites` and `statements` are those of the module that may need one. */
export type HintPass = (lowering: Lowering, sites: readonly TypeSite[], statements: readonly Statement[]) => void;

import { genericArguments } from "./hints/arguments.ts";
import { calls } from "./hints/calls.ts";
import { companionValues } from "./hints/companion-values.ts";
import { constructors } from "./hints/constructors.ts";
import { functionDecorators } from "./hints/function-decorators.ts";
import { guardCalls } from "./hints/guard-calls.ts";
import { literalParameters } from "./hints/literal-parameters.ts";
import { mixinAttributes } from "./hints/mixin-attributes.ts";
import { mixinSuper } from "./hints/mixin-super.ts";
import { overrideChecks } from "./hints/override-checks.ts";
import { parameterBodies } from "./hints/parameters.ts";
import type { HintPass } from "./hints/pass.ts";
import { returns } from "./hints/returns.ts";
import { widenedParameters } from "./hints/widened-parameters.ts";

/** Their order does not matter: the plan nests hints by their places. */
export const HINT_PASSES: readonly HintPass[] = [
  // Statements at the top of a body.
  parameterBodies,
  widenedParameters,
  overrideChecks,
  mixinAttributes,
  // What is known of a value.
  calls,
  guardCalls,
  constructors,
  mixinSuper,

  functionDecorators,
  // What its destination asks of it.
  returns,
  literalParameters,
  companionValues,
  genericArguments,
];

import { calls } from "./hints/calls.ts";
import { conversions } from "./hints/conversions.ts";
import { functionDecorators } from "./hints/function-decorators.ts";
import { guardCalls } from "./hints/guard-calls.ts";
import { overrideChecks } from "./hints/override-checks.ts";
import { parameterBodies } from "./hints/parameters.ts";
import type { HintPass } from "./hints/pass.ts";
import { receiverBodies } from "./hints/receivers.ts";
import { returns } from "./hints/returns.ts";
import { widenedParameters } from "./hints/widened-parameters.ts";
import { classDecorators } from "./typevars/class-decorators.ts";

/** A returned value is wrapped after the calls in it. */
export const HINT_PASSES: readonly HintPass[] = [
  receiverBodies,
  guardCalls,
  parameterBodies,
  calls,
  functionDecorators,
  (...given) => classDecorators.declare!(...given),
  returns,
  overrideChecks,
  conversions,
  widenedParameters,
];

import { genericArguments } from "./hints/demand/arguments.ts";
import { boundedTests } from "./hints/gain/bounded-tests.ts";
import { calls } from "./hints/gain/calls.ts";
import { testedValues } from "./hints/assume/tested-values.ts";
import { containedValues } from "./hints/assume/contained-values.ts";
import { constructors } from "./hints/assume/constructors.ts";
import { companionDestinations } from "./hints/demand/companion-destinations.ts";
import { functionDecorators } from "./hints/gain/function-decorators.ts";
import { guardCalls } from "./hints/gain/guard-calls.ts";
import { literalParameters } from "./hints/demand/literal-parameters.ts";
import { mixinAttributes } from "./hints/assume/mixin-attributes.ts";
import { mixinSuper } from "./hints/assume/mixin-super.ts";
import { overrideChecks } from "./hints/demand/override-checks.ts";
import { parameterBodies } from "./hints/assume/parameters.ts";
import type { HintPass } from "./hints/pass.ts";
import { returns } from "./hints/demand/returns.ts";

/** A pass finds the places of one kind, and does one of three things there. The plan nests hints by their places. */
export const HINT_PASSES: readonly HintPass[] = [
  // Assume: a value is given the type that the source says it has.
  parameterBodies,
  mixinAttributes,
  mixinSuper,
  constructors,
  testedValues,
  containedValues,
  // Gain: checkers add operands to the type that they know.
  calls,
  guardCalls,
  boundedTests,
  functionDecorators,
  // Demand: a value is held to what its destination declares.
  returns,
  companionDestinations,
  genericArguments,
  literalParameters,
  overrideChecks,
];

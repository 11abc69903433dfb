import type { Strategy } from "./print/strategy.ts";
import { aliases } from "./concrete/aliases.ts";
import { approximation } from "./typevars/approximation.ts";
import { baseList } from "./concrete/base-list.ts";
import { bounds } from "./typevars/bounds.ts";
import { calls } from "./hints/calls.ts";
import { classDecorators } from "./typevars/class-decorators.ts";
import { classes } from "./concrete/classes.ts";
import { conversions } from "./hints/conversions.ts";
import { functionDecorators } from "./hints/function-decorators.ts";
import { gradual } from "./concrete/gradual.ts";
import { guards } from "./typevars/guards.ts";
import { overrides } from "./typevars/overrides.ts";
import { parameters } from "./typevars/parameters.ts";
import { overrideChecks } from "./hints/override-checks.ts";
import { protocols } from "./concrete/protocols.ts";
import { receivers } from "./typevars/receivers.ts";
import { results } from "./typevars/results.ts";
import { returns } from "./hints/returns.ts";
import { builderStates } from "./typevars/builders.ts";
import { single } from "./concrete/single.ts";
import { typedDicts } from "./concrete/typed-dicts.ts";

export const STRATEGIES: readonly Strategy[] = [
  aliases,
  // With a type variable as an operand.
  receivers,
  builderStates,
  bounds,
  guards,
  results,
  parameters,
  approximation,
  // Without one.
  single,
  baseList,
  gradual,
  typedDicts,
  classes,
  protocols,
  // These only rewrite code. A returned value is wrapped after the calls in it.
  calls,
  functionDecorators,
  classDecorators,
  returns,
  overrideChecks,
  conversions,
  overrides,
];

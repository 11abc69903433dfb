import type { Strategy } from "../strategy.ts";
import { aliases } from "./aliases.ts";
import { approximation } from "./approximation.ts";
import { baseList } from "./base-list.ts";
import { bounds } from "./bounds.ts";
import { calls } from "./calls.ts";
import { classDecorators } from "./class-decorators.ts";
import { classes } from "./classes.ts";
import { conversions } from "./conversions.ts";
import { functionDecorators } from "./function-decorators.ts";
import { gradual } from "./gradual.ts";
import { guards } from "./guards.ts";
import { overrides } from "./overrides.ts";
import { parameters } from "./parameters.ts";
import { promises } from "./promises.ts";
import { protocols } from "./protocols.ts";
import { receivers } from "./receivers.ts";
import { results } from "./results.ts";
import { returns } from "./returns.ts";
import { rows } from "./rows.ts";
import { single } from "./single.ts";
import { typedDicts } from "./typed-dicts.ts";

export const STRATEGIES: readonly Strategy[] = [
  aliases,
  // With a type variable as an operand.
  receivers,
  rows,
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
  promises,
  conversions,
  overrides,
];

import { aliases } from "./concrete/aliases.ts";
import { baseList } from "./concrete/base-list.ts";
import { builtins } from "./concrete/builtins.ts";
import { classObjects } from "./concrete/class-objects.ts";
import { classes } from "./concrete/classes.ts";
import { gradual } from "./concrete/gradual.ts";
import { literals } from "./concrete/literals.ts";
import { protocols } from "./concrete/protocols.ts";
import { single } from "./concrete/single.ts";
import { typedDicts } from "./concrete/typed-dicts.ts";
import type { Strategy } from "./print/strategy.ts";
import { approximation } from "./typevars/approximation.ts";
import { bounds } from "./typevars/bounds.ts";
import { builderStates } from "./typevars/builders.ts";
import { classDecorators } from "./typevars/class-decorators.ts";
import { companions } from "./typevars/companions.ts";
import { guards } from "./typevars/guards.ts";
import { overrides } from "./typevars/overrides.ts";
import { parameters } from "./typevars/parameters.ts";
import { receivers } from "./typevars/receivers.ts";
import { results } from "./typevars/results.ts";
import { twoVariables } from "./typevars/two-variables.ts";
import { widening } from "./typevars/widening.ts";

export const STRATEGIES: readonly Strategy[] = [
  aliases,
  // With a type variable as an operand.
  receivers,
  builderStates,
  companions,
  bounds,
  widening,
  guards,
  results,
  twoVariables,
  parameters,
  approximation,
  // Without one.
  classObjects,
  single,
  baseList,
  gradual,
  typedDicts,
  literals,
  builtins,
  classes,
  protocols,
  // These only add declarations.
  classDecorators,
  overrides,
];

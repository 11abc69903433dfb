// `x: T & P` where the bound of `T` must stay: the parameter takes a protocol whose `__class__` is `type[T]`.
import type { Conjunction } from "../../analyze/meaning/conjunction.ts";
import { printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Strategy } from "../print/strategy.ts";

export const isAcceptable = ({ variables, classes, isGradual }: Conjunction): boolean =>
  variables.length === 1 && classes.length === 0 && !isGradual;

export const parameters: Strategy = {
  print: (conjunction, { context }, printer) =>
    context === "parameter" && isAcceptable(conjunction)
      ? printParameterProtocol(conjunction.variables, conjunction, printer)
      : undefined,
};

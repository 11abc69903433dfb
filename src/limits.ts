/** Far above real use; they keep hostile or generated input from taking the machine down. */
export const LIMITS = {
  operands: 256,
  alternatives: 256,
  nesting: 64,
  typeParts: 20_000,
};

const EXCESS: Record<keyof typeof LIMITS, string> = {
  operands: "operands",
  alternatives: "alternatives once its unions are distributed",
  nesting: "levels of nested types and aliases",
  typeParts: "parts once its aliases are expanded",
};

export class LimitError extends RangeError {
  constructor(limit: keyof typeof LIMITS) {
    super(`this type has more than ${LIMITS[limit]} ${EXCESS[limit]}`);
  }
}

/** For work that looks ahead. Lowering the file meets the same limit, and reports it. */
export function withinLimits(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

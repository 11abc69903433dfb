// How the user would spell a generated type, given its arguments as a checker printed them.

/** In `text`, `«0»` stands for the first argument, and `defaults` for those that the checker leaves out. */
interface Template {
  text: string;
  defaults?: readonly string[];
}

/** A builder's state has one argument for each member. */
export interface StateDisplay {
  /** For each protocol, the positions of its members, and of those that show its type arguments, or -1. */
  protocols: { name: string; members: number[]; parameters: number[] }[];
}

export type Display = Template | StateDisplay;

/** How the stand-in of an absent builder member is displayed. */
export const missing = (protocol: string): string => `<missing ${protocol}>`;
export const MISSING = /<missing ([^<>]*)>/;
/** How a slot is displayed that a step passes on from the user's variable. */
export const openSlot = (variable: string): string => `<from ${variable}>`;
const OPEN_SLOT = /<from ([^<>]*)>/;

/** How a value is displayed that lacks an operand. */
export const LACKING_DISPLAY: Display = { text: "<«0» lacks «1»>", defaults: ["object"] };
export const LACKING = /<([^<>]*) lacks ([^<>]*)>/;

/** Fills the names of the parameters into a description of generalized types. */
export const withParameters = (description: string, names: readonly string[]): string =>
  description.replace(/«(\d+)»/g, (_, index: string) => names[Number(index)] ?? "...");

export function displayed(display: Display, args: readonly string[]): string {
  if ("protocols" in display) return displayedState(display, args);
  const { text, defaults = [] } = display;
  return withParameters(text, [...args, ...defaults.slice(args.length)]);
}

/** The protocols whose slots are all filled, after the variable that stands for the rest of an open state. */
function displayedState({ protocols }: StateDisplay, args: readonly string[]): string {
  const open = new Set(args.flatMap((argument) => OPEN_SLOT.exec(argument)?.[1] ?? []));
  const isFilled = (slot: string | undefined) => slot !== undefined && !MISSING.test(slot) && !OPEN_SLOT.test(slot);
  const present = protocols
    .filter(({ members }) => members.every((index) => isFilled(args[index])))
    .map(({ name, parameters }) =>
      parameters.length > 0 ? `${name}[${parameters.map((index) => args[index] ?? "...").join(", ")}]` : name,
    );
  return [...open, ...present].join(" & ") || "object";
}

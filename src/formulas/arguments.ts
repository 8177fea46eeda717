import { type Side, SIDES } from "../margin/requirement";
import { nameKey } from "../tables/names";

/** An argument or a cell of one. Left out, it is null. A blank cell is null on the web and 0 on the desktop. */
export type Argument = string | number | boolean | null;
export type RangeArgument = readonly (readonly Argument[])[];

/** What a formula shows: one row of one value, or a table that spills. A blank is "", since null would show as 0. */
export type Spill = (string | number | boolean)[][];

/** Excel shows a message only for these two: `#VALUE!` for a wrong argument, `#N/A` for a figure that does not exist. */
export class FormulaError extends Error {
  override readonly name = "FormulaError";

  constructor(
    message: string,
    readonly code: "#VALUE!" | "#N/A" = "#VALUE!",
  ) {
    super(message);
  }
}

export const isBlank = (given: Argument): boolean => !given || String(given).trim() === "";

export const quoted = (given: Argument): string => `"${String(given).slice(0, 40)}"`;

export function sideOf(given: Argument): Side | null {
  if (isBlank(given)) return null;
  const side = SIDES.find((each) => nameKey(each) === nameKey(String(given)));
  if (side) return side;
  throw new FormulaError(`Side must be "VM" or "IM", not ${quoted(given)}.`);
}

export function wholeNumber(label: string, given: Argument, least: number, most: number): number {
  if (typeof given === "number" && Number.isInteger(given) && given >= least && given <= most) return given;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new FormulaError(`${label} must be a whole number ${range}, not ${given === null ? "blank" : quoted(given)}.`);
}

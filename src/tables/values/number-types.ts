import { cellText } from "./cells";
import type { ColumnFormat } from "../layout";
import { splitMinorAmount } from "./minor-units";
import { type Figure, figureReader } from "./number-column";
import { parseNumber, shift } from "./numbers";
import { type ColumnContext, Fault, type ValueType } from "./value-type";
import type { Cell } from "../workbook";

type Sign = "any" | "not-negative" | "positive";

/** Beyond this a number no longer holds every whole unit. */
const LARGEST = 9e15;
const UNLIMITED = /^\+?(?:inf|infinity|infinite|∞|unlimited|no limit|no cap)$/i;

export const looksNumeric = (text: string): boolean => parseNumber(text) !== null;

function checked(value: number, sign: Sign): number | Fault {
  if (!(Math.abs(value) <= LARGEST)) return new Fault("is too large. Check the figure and its units.");
  if (sign === "positive" && value < 1e-12) return new Fault("must be above 0. Correct it.");
  if (sign === "not-negative" && value < 0) return new Fault("is negative. Enter 0 or more.");
  return value + 0;
}

interface NumberRules {
  readonly label: string;
  readonly format: ColumnFormat;
  readonly sign: Sign;
  readonly convert: (figure: Figure, context: ColumnContext) => number | Fault;
  /** Words or notations that only this kind of number has. */
  readonly special?: (text: string) => number | undefined;
}

function numberType({ label, format, sign, convert, special }: NumberRules): ValueType<number> {
  return {
    label,
    format,
    recognises: looksNumeric,
    reader: (cells, context) => {
      const read = figureReader(cells, context);
      return (cell) => {
        const known = special && typeof cell === "string" ? special(cellText(cell)) : undefined;
        if (known !== undefined) return known;
        const figure = read(cell);
        if (figure === null || figure instanceof Fault) return figure;
        const value = convert(figure, context);
        return value instanceof Fault ? value : checked(value, sign);
      };
    },
  };
}

function plain({ value, unit, scaled }: Figure, { hints }: ColumnContext): number | Fault {
  if (unit) return new Fault(`is in ${unit}, but this column takes a plain number. Enter the figure itself.`);
  return scaled ? value : shift(value, (hints.power ?? 0) - (hints.minor ? 2 : 0));
}

const unlimited = (text: string): number | undefined => (UNLIMITED.test(text) ? Infinity : undefined);

export const amount = (sign: Sign): ValueType<number> =>
  numberType({ label: "Amount", format: "money", sign, convert: plain });

export const number = (sign: Sign, format: ColumnFormat = "number"): ValueType<number> =>
  numberType({ label: "Number", format, sign, convert: plain });

/** A number, with 40% as 0.4. */
export const FIGURE_OR_PERCENT = numberType({
  label: "Number",
  format: "number",
  sign: "any",
  convert: (figure, context) => (figure.unit === "percent" ? shift(figure.value, -2) : plain(figure, context)),
});

export const THRESHOLD = numberType({
  label: "Amount or Infinity",
  format: "money",
  sign: "not-negative",
  convert: plain,
  special: unlimited,
});

/** Infinity where the cell says that there is no cap. */
export const COUNT = numberType({
  label: "Whole number",
  format: "integer",
  sign: "not-negative",
  special: unlimited,
  convert: (figure, context) =>
    Number.isInteger(figure.value) ? plain(figure, context) : new Fault("is not a whole number. Round it."),
});

const MOST_DAYS = 60;

/** A settlement period, also as T+2. */
export const BUSINESS_DAYS = numberType({
  label: "Business days",
  format: "integer",
  sign: "not-negative",
  special: (text) => {
    const [, days] = /^T ?\+? ?(\d\d?)$/i.exec(text) ?? /^(\d\d?) ?(?:b?d|(?:business )?days?)$/i.exec(text) ?? [];
    return days ? Number(days) : /^(?:T|same day)$/i.test(text) ? 0 : undefined;
  },
  convert: (figure, context) =>
    Number.isInteger(figure.value) && figure.value <= MOST_DAYS
      ? plain(figure, context)
      : new Fault(`is not a number of business days up to ${MOST_DAYS}. Enter one such as 2, or T+2.`),
});

/** Collateral asked for each unit of exposure, written 102%, 102 or 1.02. */
export const MARGIN_RATIO = numberType({
  label: "Percentage from 100%",
  format: "percent",
  sign: "positive",
  convert: ({ value, unit, currency }) => {
    const ratio = unit === "percent" || value >= 100 ? shift(value, -2) : value;
    const isBareInDoubt = !unit && value >= 2 && value < 100;
    return ratio >= 1 && ratio <= 10 && !isBareInDoubt && !currency && unit !== "bps"
      ? ratio
      : new Fault("is not a margin of 100% or more. Write it as 102%, or use Haircut or Valuation %.");
  },
});

export const basisPoints = (sign: Sign): ValueType<number> =>
  numberType({
    label: "Basis points",
    format: "number",
    sign,
    convert: ({ value, unit }, { hints }) => ((unit ?? hints.unit) === "percent" ? shift(value, 2) : value),
  });

/** Treasuries are quoted in 32nds: 99-16 is 99.5, and a `+` adds half a 32nd. */
function thirtySeconds(text: string): number | undefined {
  const parts = /^(\d{2,3})-([0-2]\d|3[01])(\+?)$/.exec(text);
  return parts ? Number(parts[1]) + (Number(parts[2]) + (parts[3] ? 0.5 : 0)) / 32 : undefined;
}

const QUOTE = numberType({
  label: "Number",
  format: "number",
  sign: "not-negative",
  special: thirtySeconds,
  convert: (figure, context) => (figure.unit === "percent" ? figure.value : plain(figure, context)),
});

/** A price as quoted: 98.5 for 98.5%, and 250 for 250p. What it is a price of depends on the rest of its row. */
export const PRICE: ValueType<number> = {
  ...QUOTE,
  reader: (cells, context) => {
    const bare = (cell: Cell): Cell => (typeof cell === "string" && splitMinorAmount(cellText(cell))?.figure) || cell;
    const read = QUOTE.reader(cells.map(bare), { ...context, hints: { ...context.hints, minor: undefined } });
    return (cell) => read(bare(cell));
  },
};

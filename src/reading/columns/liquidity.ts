/** The tables that keep liquidity back and shock the book. */
import type { Reserve } from "../../book/desk-tables";
import type { Shock } from "../../book/scenarios";
import type { TableSpec } from "../../tables/spec";
import { cellText } from "../../tables/values/cells";
import { type Figure, figureReader } from "../../tables/values/number-column";
import { amount, looksNumeric } from "../../tables/values/number-types";
import { shift } from "../../tables/values/numbers";
import { choice, TEXT } from "../../tables/values/text-types";
import { Fault, type ValueType } from "../../tables/values/value-type";
import { GROUP_BY, GROUP_VALUE, MIN_AMOUNT } from "./common";

export const RESERVES = {
  name: "Reserves",
  synonyms: ["Liquidity Reserves", "Buffers"],
  help: "What must stay free afterwards: one row a reserve. Calls come first.",
  optional: true,
  columns: {
    reserve: {
      name: "Reserve",
      synonyms: ["Reserve Name", "Name"],
      type: TEXT,
      required: true,
      help: "Its name in results.",
    },
    minAmount: { ...MIN_AMOUNT, type: amount("not-negative"), required: true, help: "In the reporting currency." },
    groupBy: { ...GROUP_BY, default: "", help: "Any column of Inventory. Blank: everything counts." },
    value: { ...GROUP_VALUE, help: "The values of that column that count, such as Cash; Government. Blank: any." },
    measure: {
      name: "Measure",
      type: choice<Reserve["measure"]>({ "Market Value": ["MV"], HQLA: [] }),
      default: "Market Value",
      help: "HQLA weights and caps assets by Inventory's HQLA Level.",
    },
  },
  isMeant: ({ has }) =>
    (has("reserve") && has("minAmount")) || (["reserve", "minAmount"].some(has) && ["groupBy", "measure"].some(has)),
} as const satisfies TableSpec;

/** The size of a shock as it is written. What a bare number means depends on the shock. */
export interface Size extends Pick<Figure, "value" | "currency"> {
  readonly unit: Figure["unit"] | "points" | "notches";
}

const SIZE: ValueType<Size> = {
  label: "Number with its unit",
  format: "number",
  recognises: looksNumeric,
  reader: (cells, context) => {
    const read = figureReader(cells, context);
    const { unit: headerUnit, power = 0, currency: headerCurrency = "" } = context.hints;
    return (cell) => {
      const [, digits, word] =
        /^(.*\d) ?(notch(?:es)?|(?:percentage )?points?|pts?|pp|basis points)$/i.exec(cellText(cell)) ?? [];
      const figure = read(digits ?? cell);
      if (figure === null || figure instanceof Fault) return figure;
      const { value, unit, scaled, currency } = figure;
      if (word) return { value, currency, unit: /^n/i.test(word) ? "notches" : /^b/i.test(word) ? "bps" : "points" };
      if (unit || currency || scaled) return { value, unit, currency };
      if (headerUnit === "fraction") return { value: shift(value, 2), unit: "percent", currency };
      return { value: shift(value, power), unit: headerUnit ?? null, currency: headerCurrency };
    };
  },
};

export const SCENARIOS = {
  name: "Scenarios",
  synonyms: ["Stress Scenarios", "Shocks"],
  help: "Shocks for a stress test: one row a shock. A fault here stops the stress test, and nothing else.",
  optional: true,
  inParts: true,
  columns: {
    scenario: {
      name: "Scenario",
      synonyms: ["Scenario Name", "Name"],
      type: TEXT,
      required: true,
      help: "Rows with one name are applied together.",
    },
    shock: {
      name: "Shock",
      synonyms: ["Shock Type"],
      type: choice<Shock["kind"]>({
        Price: ["Prices"],
        Yield: ["Yields"],
        FX: [],
        Haircut: ["Haircuts"],
        Exposure: ["Exposures"],
        IM: ["Initial Margin"],
        Downgrade: [],
      }),
      required: true,
      help: "What moves.",
    },
    size: {
      name: "Size",
      synonyms: ["Shock Size"],
      type: SIZE,
      required: true,
      help: "Such as -30%, 250 bps, 5 points, USD 2m or 3 notches.",
    },
    groupBy: {
      ...GROUP_BY,
      default: "",
      help: "A column of Inventory, or of Requirements for Exposure and IM. Blank: all.",
    },
    value: { ...GROUP_VALUE, help: "The values of that column that are shocked, or the currency of an FX shock." },
  },
  isMeant: ({ has, holds }) => {
    const named = ["scenario", "shock", "size"].filter(has).length;
    return named === 3 || (named === 2 && holds("shock"));
  },
} as const satisfies TableSpec;

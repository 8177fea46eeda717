import { figureReader } from "./number-column";
import { looksNumeric } from "./number-types";
import { shift } from "./numbers";
import { type ColumnContext, Fault, UNANSWERED, type ValueType } from "./value-type";

const POWERS = { percent: -2, fraction: 0, bps: -4 } as const;
type Scale = keyof typeof POWERS;

/**
 * How a column's bare numbers are meant. A reading is plausible where it puts every one of them between `least`
 * and 100%. Null where both readings are plausible, or neither, or the header contradicts the figures.
 */
function scaleOf(bare: readonly number[], least: number, { scale, hints }: ColumnContext): Scale | null {
  if (scale) return scale;
  if (hints.unit === "fraction" || hints.unit === "bps") return hints.unit;
  const asFraction = bare.every((value) => value <= 1);
  const asPercent = bare.every((value) => value >= least * 100);
  // The header and a figure above 1 together vouch for a small one, though not for 0.02 beside 2.
  if (hints.unit === "percent")
    return asPercent || (!asFraction && bare.every((value) => value >= 0.1)) ? "percent" : null;
  return asFraction === asPercent ? null : asFraction ? "fraction" : "percent";
}

/** A share from 0 to 1, written `2%`, `0.02` or `2`. `least` is the smallest one, 0 aside, that a desk would state. */
export function percentage(least: number): ValueType<number> {
  return {
    label: "Percentage",
    format: "percent",
    recognises: looksNumeric,
    reader: (cells, context) => {
      const survey = figureReader(cells, { ...context, warn: () => {}, ask: () => undefined });
      const bare = cells.flatMap((cell) => {
        const figure = survey(cell);
        return figure && !(figure instanceof Fault) && !figure.unit && figure.value > 0 ? [figure.value] : [];
      });
      const scale = scaleOf(bare, least, context);
      const read = figureReader(cells, context);
      return (cell) => {
        const figure = read(cell);
        if (figure === null || figure instanceof Fault) return figure;
        const { value, unit, currency, scaled } = figure;
        if (currency || scaled) return new Fault("is an amount, not a percentage. Enter one such as 2%.");
        const readAs = unit ?? (value > 0 && value <= 1 ? scale : (scale ?? "percent"));
        if (!readAs) {
          context.ask({
            topic: "Scale",
            text: `could mean ${value}% or ${shift(value, 2)}%. Which is it? Cells with a % sign leave no doubt.`,
            choices: [
              { value: "percent", label: "Percent", outcome: `${value}%` },
              { value: "fraction", label: "Fraction", outcome: `${shift(value, 2)}%` },
            ],
          });
          return UNANSWERED;
        }
        const share = shift(value, POWERS[readAs]);
        if (share < 0 || share > 1) return new Fault("is not between 0% and 100%. Correct it.");
        return share;
      };
    },
  };
}

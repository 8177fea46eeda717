/** Unread columns of Inventory whose figures may scale a price, as a pool factor does. */
import type { ProblemLog } from "../../tables/problem-log";
import type { Table } from "../../tables/records";
import { FIGURE_OR_PERCENT } from "../../tables/values/number-types";
import { formatQuantity } from "../../tables/wording";
import { type INVENTORY, isCashClass } from "../columns/inventory";
import { askMeaning, FIGURE, type UnreadColumn } from "./columns";
import { REMARK, STATISTIC } from "./headers";

/** Multiplies a price by `times / per`. */
export interface Factor {
  readonly times: number;
  readonly per: number;
}

type Rows = Table<typeof INVENTORY.columns>["rows"];

/** Each is tested on a header's `headerWords`. */
const SCALES =
  /factor|fctr|\bratio|multipl|\bmult\b|coeff|contract size|\bscal(?:e|ing|ar)|divisor|quoted? per|price (?:per|unit)|\bpool\b|paydown|inflation|indexation|uplift/;
const OTHER_FACE =
  /\b(?:curr?|current|outstanding|remaining|amorti\w+|adj\w*|factored|indexed|inflat\w+|unpaid|upb)\b|^(?!.*(?:avail|free|pledg|post|settl|encumb|orig|trade|prior|prev|\bmin|loan|pend|issue)).*(?:nominal|\bface|principal)/;
const OTHER_RATIO = /risk|rsf|lcr|ltv|cover|conversion|\bp e\b|sharpe|expense|payout|fx/;
const SHARE_OWED =
  /^(?=.*(?:%|pct|percent))(?!.*\b(?:of|issue|shares?|days|life|term)\b).*(?:outstanding|remaining|unpaid)/;

/** A Market Value has every factor in it, so only a row that is valued by its price alone is in doubt. */
function restsOnPrice({ values }: Rows[number]): boolean {
  const { price, marketValue, assetClass, poolFactor, currentFace, indexRatio } = values;
  const isScaled = (poolFactor ?? indexRatio ?? 1) !== 1 || currentFace !== null;
  return price !== null && marketValue === null && !isScaled && !isCashClass(assetClass);
}

/** The readings that are worth offering for a figure of this size. */
function readingsOf(size: number, isFace: boolean): ("Multiply" | "Percent" | "Divide" | "Current Face")[] {
  if (isFace && size > 200) return ["Current Face"];
  if (size < 5) return ["Multiply"];
  return /^10+$/.test(String(size)) ? ["Multiply", "Divide"] : ["Multiply", "Percent"];
}

/** By row, the factor that the user has said this column holds. Null where it holds none, or that is being asked. */
export function factorsIn(column: UnreadColumn, rows: Rows, log: ProblemLog): (Factor | null)[] | null {
  const { words } = column;
  const isNamed = (SCALES.test(words) && !OTHER_RATIO.test(words)) || SHARE_OWED.test(words);
  if ((STATISTIC.test(words) && !isNamed) || !column.holdsFigures()) return null;
  const isFace = OTHER_FACE.test(words) && !STATISTIC.test(words) && !/\b(?:mv|market|mkt)\b/.test(words);
  const figures = column.read(isNamed || isFace ? FIGURE_OR_PERCENT : FIGURE);
  const looksLikeFactor =
    !REMARK.test(words) && figures.every((figure) => typeof figure !== "number" || (figure >= 0.01 && figure < 2));
  const row = figures.findIndex((figure, n) => {
    if (!figure || figure === 1 || !restsOnPrice(rows[n])) return false;
    const { maturity, quantity } = rows[n].values;
    // A bond's price multiplier of 0.01 or 100 only says "per 100".
    if (maturity && (figure === 0.01 || figure === 100)) return false;
    const ofFace = figure / (quantity || NaN);
    return isNamed || (maturity && looksLikeFactor) || (isFace && ofFace !== 1 && ofFace > 0.01 && ofFace < 3);
  });
  if (row < 0) return null;

  const { assetId, price } = rows[row].values;
  const scalings = {
    Multiply: { label: "Multiplies the price", of: (n: number) => ({ times: figures[n]!, per: 1 }) },
    Percent: { label: "A percentage of it", of: (n: number) => ({ times: figures[n]!, per: 100 }) },
    Divide: { label: "Divides the price", of: (n: number) => ({ times: 1, per: figures[n]! }) },
    "Current Face": {
      label: "The current face",
      of: (n: number) => ({ times: figures[n]!, per: rows[n].values.quantity || 1 }),
    },
  };
  const size = figures[row]!;
  const choices = readingsOf(size, isFace).map((value) => {
    const { times, per } = scalings[value].of(row);
    return { value, label: scalings[value].label, outcome: `a price of ${formatQuantity((price! * times) / per)}` };
  });
  const why = `its ${formatQuantity(size)} for ${assetId} may scale the value, as a pool factor, current face or index ratio does. Does it?`;
  const answer = askMeaning(column, { row, why, choices, ignored: `a price of ${formatQuantity(price!)}` }, log);
  if (!answer || answer === "Ignore") return null;
  return figures.map((figure, n) => (typeof figure === "number" ? scalings[answer].of(n) : null));
}

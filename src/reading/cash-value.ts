import { Exact } from "../margin/exact";
import type { ProblemLog } from "../tables/problem-log";
import { readAs } from "../tables/question";
import { quoted } from "../tables/values/cells";
import { looksNumeric } from "../tables/values/number-types";
import { formatMoney, formatQuantity } from "../tables/wording";
import { checkCurrencyMark } from "./currency-marks";
import { type InventoryRow, type UnitValue, worth } from "./price-basis";
import type { UnreadColumn } from "./unread/columns";

export const PAR: UnitValue = { amount: 1, per: 1 };

interface CashContext {
  /** What one unit of the row's currency is worth in the reporting currency. */
  readonly rate: number;
  readonly unread: readonly UnreadColumn[];
  readonly log: ProblemLog;
}

const isNear = (a: number, b: number): boolean => Math.abs(a / b - 1) <= 0.02;

/** What the row has that cash does not: its column, and that in words. */
function signOfSecurity({ values }: InventoryRow, rate: number): ["price" | "maturity" | "marketValue", string] | null {
  const { price, maturity, marketValue, quantity } = values;
  // Statements often show foreign cash at its exchange rate.
  const isPar = (unit: number): boolean => [1, rate, 1 / rate].some((par) => isNear(unit, par));
  if (price && price !== 100 && price !== 1 && (rate === 1 || !isPar(price)))
    return ["price", `a Price of ${formatQuantity(price)}`];
  if (maturity) return ["maturity", `a Maturity of ${maturity}`];
  if (!marketValue || !quantity || isPar(marketValue / quantity)) return null;
  return ["marketValue", `a Market Value of ${formatMoney(marketValue)} for a Quantity of ${formatQuantity(quantity)}`];
}

/** Cash is worth par. Null while it is asked whether the row is cash at all. */
export function cashValue(row: InventoryRow, { rate, unread, log }: CashContext): UnitValue | null {
  const { price, accrued, assetId, marketValue, quantity, currency } = row.values;
  if (!row.states("quantity")) checkCurrencyMark(row, "marketValue", currency!, log);
  const sign = signOfSecurity(row, rate);
  if (sign) {
    const [key, what] = sign;
    const classes = unread.filter(
      ({ words, distinct }) => /type|class|categ|kind|product|group/.test(words) && !distinct.some(looksNumeric),
    );
    const answer = log.ask<string>(row.place(key), {
      topic: "Cash",
      column: row.header(key)!.label,
      content: what,
      text: `${assetId} is Cash by the column ${quoted(row.header("assetClass")!.text)}, but it has ${what}, which cash does not. If it is a security, perhaps in a cash account, give it its own Asset Class.`,
      choices: [
        ...classes.map(({ label, index }) =>
          readAs("Asset Class", label, `its class is ${quoted(row.cells[index])}`, `Take the class from ${label}`),
        ),
        { value: "At par", label: "It is cash", outcome: worth(row, PAR) },
      ],
    });
    return answer ? PAR : null;
  }
  const valueIsIn = row.header("marketValue")?.hints.currency ?? currency;
  const holdsInterest = marketValue && quantity && marketValue !== quantity && isNear(marketValue, quantity);
  if (holdsInterest && valueIsIn === currency) return { amount: Math.abs(marketValue), per: Math.abs(quantity) };
  if ((price === 1 || price === 100) && accrued > 0 && accrued < price / 10) {
    return { amount: new Exact(price).plus(accrued).toNumber(), per: price };
  }
  return PAR;
}

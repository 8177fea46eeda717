/** What a security is worth, with its Price, Accrued, factors and Market Value held against each other. */
import { Exact } from "../margin/exact";
import { headerWords } from "../tables/finding/headers";
import { oncePerText } from "../tables/once-per-text";
import type { ProblemLog } from "../tables/problem-log";
import { withValues } from "../tables/records";
import { cellText } from "../tables/values/cells";
import { majorCurrencyOf, splitMinorAmount } from "../tables/values/minor-units";
import { markFits } from "../tables/values/numbers";
import { formatMoney, formatQuantity } from "../tables/wording";
import { PAR } from "./cash-value";
import { DIRTY, INVENTORY } from "./columns/inventory";
import { checkCurrencyMark } from "./currency-marks";
import { type InventoryRow, kindOf, priceOnBasis, statedBasis, type UnitValue, worth } from "./price-basis";
import type { RowExtras } from "./unread/holdings";

export interface ValueContext {
  readonly valuationDate: string;
  /** What one unit of the row's currency is worth in the reporting currency. */
  readonly rate: number;
  readonly extras: RowExtras;
  /** From `accruedIsForPosition`. */
  readonly accruedForPosition: boolean;
  readonly log: ProblemLog;
}

/** As a share of the price: few bonds accrue more than a year of a 10% coupon. */
const MOST_ACCRUED = 0.1;
/** Shares in these currencies are quoted in hundredths, and valued in whole units. */
const QUOTED_IN_HUNDREDTHS = ["GBP", "ZAR", "ILS"];

const unitOf = ({ amount, per }: UnitValue): number => amount / per;
const cellOf = (row: InventoryRow, key: "price" | "currency"): string =>
  cellText(row.cells[row.header(key)?.index ?? -1]);
const isDirtyHeader = oncePerText((header) => DIRTY.test(headerWords(header)));
const isDirty = (row: InventoryRow): boolean => isDirtyHeader(row.header("price")!.text);
export const hasMinorCurrency = (row: InventoryRow): boolean => majorCurrencyOf(cellOf(row, "currency")) !== null;

/** One figure that is too large for the price's basis shows what the whole column is. Undefined while that is asked. */
export function accruedIsForPosition(rows: readonly InventoryRow[], log: ProblemLog): boolean | undefined {
  const row = rows.find((each) => {
    const { accrued, price, marketValue, maturity } = each.values;
    if (!each.sound || price === null || marketValue !== null || accrued === 0) return false;
    return Math.abs(accrued) > MOST_ACCRUED * Math.max(price, maturity && price > 2 ? 100 : 0) && !isDirty(each);
  });
  if (!row) return false;
  const { accrued, price, assetId, currency } = row.values;
  const answer = log.ask(row.place("accrued"), {
    topic: "Accrued For",
    column: "Accrued",
    content: formatQuantity(accrued),
    text: `Accrued of ${formatQuantity(accrued)} for ${assetId} is too large for a Price of ${price}. What is it for?`,
    choices: [
      { value: "Position", label: "The whole position", outcome: `adds ${formatMoney(accrued)} ${currency} in all` },
      { value: "Price", label: "The price's basis", outcome: `a price of ${formatQuantity(price! + accrued)}` },
    ],
  });
  return answer && answer === "Position";
}

/** The pool factor or current face, the index ratio, and whatever the user has said scales a price. */
function factorOf({ values, cells }: InventoryRow, { factors }: RowExtras, per: number): { times: Exact; per: Exact } {
  const { poolFactor, currentFace, indexRatio, quantity } = values;
  const all = [...factors];
  if (currentFace && quantity) all.push({ times: Math.abs(currentFace), per: Math.abs(quantity) });
  // A bond's factor of 0.01 only says "per 100", and exports put 0 for a security that has no factor.
  const stated = [currentFace || (poolFactor === 0.01 && per === 100) ? null : poolFactor, indexRatio];
  for (const times of new Set(stated)) {
    if (!times || times === 1) continue;
    const isInQuantity = cells.some(
      (cell) => Math.abs((Number(cellText(cell).replaceAll(",", "")) * times) / quantity! - 1) < 1e-6,
    );
    const isInFace = currentFace && Math.abs(currentFace / quantity! - times) < 1e-6;
    if (!isInQuantity && !isInFace) all.push({ times, per: 1 });
  }
  return all.reduce(
    (product, factor) => ({ times: product.times.times(factor.times), per: product.per.times(factor.per) }),
    {
      times: new Exact(1),
      per: new Exact(1),
    },
  );
}

/** The quoted price with its minor unit, accrued interest and factors applied. */
function fullValue(row: InventoryRow, quote: UnitValue, { extras, accruedForPosition }: ValueContext): UnitValue {
  const { accrued, quantity } = row.values;
  const saysMinor =
    extras.minor || row.header("price")!.hints.minor || hasMinorCurrency(row) || splitMinorAmount(cellOf(row, "price"));
  // 98.5 pence for a pound of face is 98.5 per 100 already.
  const per = saysMinor && (quote.per === 1 || quote.amount > 500) ? quote.per * 100 : quote.per;
  const { poolFactor, currentFace, indexRatio } = row.values;
  const interest = accrued === 0 || isDirty(row) ? 0 : accrued;
  if (!interest && !poolFactor && !currentFace && !indexRatio && extras.factors.length === 0)
    return { amount: quote.amount, per };
  const factor = factorOf(row, extras, quote.per);
  const scaled = new Exact(quote.amount)
    .plus(accruedForPosition ? 0 : interest)
    .times(factor.times)
    .div(factor.per);
  if (!accruedForPosition || !quantity) return { amount: scaled.toNumber(), per };
  return { amount: scaled.times(Math.abs(quantity)).div(per).plus(interest).toNumber(), per: Math.abs(quantity) };
}

/** A factor of 0 may mean "paid off" or "has none", and a dirty price may hold its index ratio already. */
function withFactorsSettled(
  row: InventoryRow,
  valueOf: (row: InventoryRow) => UnitValue,
  log: ProblemLog,
): UnitValue | null {
  const { poolFactor, currentFace, indexRatio, maturity, assetId, quantity } = row.values;
  const zero = maturity && quantity ? (currentFace === 0 ? "currentFace" : poolFactor === 0 && "poolFactor") : false;
  const key = zero || (indexRatio && indexRatio !== 1 && isDirty(row) && "indexRatio");
  if (!key) return valueOf(row);
  const { name } = INVENTORY.columns[key];
  const readings = {
    Apply: zero ? { amount: 0, per: 1 } : valueOf(row),
    Ignore: valueOf(withValues(row, { [key]: null })),
  };
  const answer = log.ask(row.place(key), {
    topic: "Meaning",
    column: name,
    subject: zero ? "0" : "with a dirty price",
    content: String(row.values[key]),
    text: zero
      ? `${name} for ${assetId} is 0. Is it paid off, or has it no factor?`
      : `${assetId} has a dirty price and an ${name}. Is the ratio in that price already?`,
    choices: [
      { value: "Apply", label: zero ? "Paid off" : "Not in the price", outcome: worth(row, readings.Apply) },
      { value: "Ignore", label: zero ? "No factor" : "In the price", outcome: worth(row, readings.Ignore) },
    ],
  });
  return answer ? readings[answer] : null;
}

function pricedValue(row: InventoryRow, price: number, context: ValueContext): UnitValue | null {
  const { valuationDate, extras, log } = context;
  const { assetId, currency } = row.values;
  checkCurrencyMark(row, "price", currency!, log);
  const quote = priceOnBasis(row, price, { valuationDate, hasCoupon: extras.hasCoupon, log });
  if (!quote) return null;
  const value = withFactorsSettled(row, (settled) => fullValue(settled, quote, context), log);
  if (!value) return null;
  if (value.amount < 0) {
    log.error(row.place("accrued"), `Accrued makes the value of ${assetId} negative. Correct it.`);
    return null;
  }
  if (price === 0)
    log.warning(row.place("price"), `${assetId} has a Price of 0, so it covers nothing. Check the price.`);
  return value;
}

function askWhichValue(
  row: InventoryRow,
  subject: string,
  why: string,
  readings: Readonly<Record<string, UnitValue>>,
  log: ProblemLog,
): UnitValue | null {
  const { marketValue, assetId } = row.values;
  const answer = log.ask(row.place("marketValue"), {
    topic: "Valued By",
    column: "Market Value",
    subject,
    content: formatMoney(marketValue!),
    text: `The Market Value of ${formatMoney(marketValue!)} for ${assetId} ${why}. Which is right?`,
    choices: Object.entries(readings).map(([value, reading]) => ({
      value,
      label: value,
      outcome: worth(row, reading),
    })),
  });
  return answer ? readings[answer] : null;
}

/** Without a price to hold it against, a Market Value must at least be in a known unit, and near par for a bond. */
function valueAlone(row: InventoryRow, stated: UnitValue, { rate, log }: ValueContext): UnitValue | null {
  if (rate !== 1 && /base|report|fund|portfolio/i.test(row.header("marketValue")!.text)) {
    const converted = { ...stated, amount: new Exact(stated.amount).div(rate).toNumber() };
    const why = `may be in the reporting currency, as its header suggests, and not in ${row.values.currency}`;
    return askWhichValue(row, "currency", why, { "Reporting currency": converted, "Asset's currency": stated }, log);
  }
  const hundredth = { ...stated, per: stated.per * 100 };
  const unit = unitOf(stated);
  if (hasMinorCurrency(row) && !row.header("marketValue")!.hints.currency) {
    const why = `may be in whole ${row.values.currency} or in pence or cents, 100 times less`;
    return askWhichValue(row, "hundredths", why, { "Whole units": stated, Hundredths: hundredth }, log);
  }
  if (!row.values.maturity || row.values.priceBasis === "Unit") return stated;
  if (unit >= 20 && unit <= 200) {
    const why = "is about 100 times its face amount, as if a price per 100 had been taken per unit";
    return askWhichValue(row, "100 times face", why, { "Divided by 100": hundredth, "As stated": stated }, log);
  }
  if (unit < 0.0002 || unit > 0.002) return stated;
  const thousandfold = { amount: new Exact(stated.amount).times(1000).toNumber(), per: stated.per };
  return askWhichValue(
    row,
    "in thousands",
    "is about a thousandth of its face amount",
    { "In thousands": thousandfold, "As stated": stated },
    log,
  );
}

function valueAgainstPrice(
  row: InventoryRow,
  stated: UnitValue,
  price: number,
  context: ValueContext,
): UnitValue | null {
  const { extras, log } = context;
  const { assetId, currency, maturity, accrued } = row.values;
  const kind = kindOf(row, extras.hasCoupon);
  const shown =
    statedBasis(row) ?? (kind === "share" ? 1 : kind === "bond" && price >= 20 && price <= 200 ? 100 : null);
  const isOnBasis = Math.abs(accrued) <= MOST_ACCRUED * price;
  const readings = (shown ? [shown] : kind === "bond" && price >= 2 ? [100, 1, 1000] : [1, 100]).map((per) =>
    fullValue(row, { amount: price, per }, { ...context, accruedForPosition: !isOnBasis }),
  );
  const distance = (reading: UnitValue): number => Math.abs(Math.log(unitOf(stated) / unitOf(reading)));
  const priced = readings.reduce((best, reading) => (distance(reading) < distance(best) ? reading : best));
  const ratio = unitOf(stated) / unitOf(priced);
  // The two may be of different hours, and either may leave out accrued interest.
  const [below, above] = [accrued !== 0 || isDirty(row) ? 0.04 : 0, maturity && accrued === 0 ? 0.03 : 0];
  const isWithin = (move: number, times = 1): boolean =>
    ratio / times >= 1 - move - below && ratio / times <= 1 + move + above;
  // A rate near 1 hides within those margins, so a Market Value that is off by just the rate is asked about too.
  const lnRate = Math.log(context.rate);
  const isConverted =
    Math.abs(lnRate) > 0.005 && Math.abs(Math.log(ratio) - lnRate) < Math.min(0.01, Math.abs(lnRate) / 8);
  if (isWithin(0.02) && !isConverted) return stated;

  const isHundredfold = isWithin(0.05, 100) || isWithin(0.05, 0.01);
  if (isHundredfold && ratio > 1 && hasMinorCurrency(row)) return { ...stated, per: stated.per * 100 };
  if (isHundredfold && ratio < 1 && kind === "share" && QUOTED_IN_HUNDREDTHS.includes(currency!)) {
    log.info(row.place("price"), `The Price of ${assetId} is in hundredths of ${currency}, as its Market Value shows.`);
    return stated;
  }
  const why = isHundredfold
    ? `is 100 times ${ratio > 1 ? "more" : "less"} than its Quantity and Price give. One of them is on the wrong basis (per 100 or per unit), or in pence or cents`
    : `does not agree with its Quantity and Price. It may be in another currency than ${currency}, or have a factor in it`;
  const subject = isHundredfold ? `100 times ${ratio > 1 ? "more" : "less"}` : "against Price";
  const chosen =
    isWithin(0.05) && !isConverted
      ? stated
      : askWhichValue(row, subject, why, { "Quantity × Price": priced, "Market Value": stated }, log);
  if (chosen === stated && !isHundredfold) {
    log.warning(
      row.place("marketValue"),
      `${assetId} was valued at its Market Value of ${worth(row, stated)}, which does not agree with its Quantity and Price. Check that it is for the whole position and in ${currency}.`,
    );
  }
  return chosen;
}

/** What units of a security are worth in the currency of its figures. Null where a problem was reported. */
export function unitValueOf(row: InventoryRow, context: ValueContext): UnitValue | null {
  const { log } = context;
  const { price, marketValue, assetId } = row.values;
  const [quantity, currency] = [row.values.quantity!, row.values.currency!];
  const valueIsIn = row.header("marketValue")?.hints.currency ?? currency;

  if (marketValue !== null && quantity !== 0 && (markFits(valueIsIn, currency) || price === null)) {
    checkCurrencyMark(row, "marketValue", currency, log);
    if (marketValue < 0 && quantity > 0) {
      log.error(
        row.place("marketValue"),
        `Market Value for ${assetId} is negative, but its Quantity is not. Correct one of them.`,
      );
      return null;
    }
    const stated = marketValue === quantity ? PAR : { amount: Math.abs(marketValue), per: Math.abs(quantity) };
    if (marketValue === 0) {
      log.warning(row.place("marketValue"), `${assetId} has a Market Value of 0, so it covers nothing. Check it.`);
    }
    if (marketValue === 0 || quantity < 0) return stated;
    return price ? valueAgainstPrice(row, stated, price, context) : valueAlone(row, stated, context);
  }
  if (price !== null) return pricedValue(row, price, context);
  if (quantity <= 0) return { amount: 0, per: 1 };
  log.error(
    row.place(row.header("price") ? "price" : "marketValue"),
    `${assetId} has neither a Price nor a Market Value. Enter one.`,
  );
  return null;
}

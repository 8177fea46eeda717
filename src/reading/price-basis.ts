/** What a price is a price of: 100 of face, one unit, or something that only the user can say. */
import { Exact } from "../margin/exact";
import { daysBetween } from "../tables/calendar";
import { oncePerText } from "../tables/once-per-text";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { cellText, formatKind } from "../tables/values/cells";
import { formatMoney, formatQuantity } from "../tables/wording";
import type { Position } from "../book/types";
import type { INVENTORY } from "./columns/inventory";

export type InventoryRow = Row<typeof INVENTORY.columns>;
export type UnitValue = Position["price"];

const BOND_CLASS =
  /\b(?:bonds?|bills?|notes?|gilts?|bunds?|treasur\w*|debt|debentures?|fixed income|frns?|mbs|abs|usts?|jgbs?|tips)\b/;
/** Issuers of bonds, which as a class may still mean their shares or a fund. */
const ISSUER_CLASS = /govern|govt|\bgov\b|sovereign|corp|agenc|supra|muni|covered|credit|mortgage/;
const SHARE_CLASS = /equit|share|stock|fund|\bet[fpc]s?\b|\bmmfs?\b|ucits|reit|\b[ag]drs?\b|warrant|gold|commodit/;

const isNearPar = (price: number): boolean => price >= 20 && price <= 200;

/** What the row's whole Quantity is worth at this value, for an answer's outcome. */
export function worth({ values }: InventoryRow, { amount, per }: UnitValue): string {
  return `${formatMoney((Math.abs(values.quantity!) * amount) / per)} ${values.currency}`;
}

/** 100 or 1, where the row's Price Basis, its price cell or that cell's header says so. */
export function statedBasis(row: InventoryRow): number | null {
  const { priceBasis } = row.values;
  if (priceBasis) return priceBasis === "Per 100" ? 100 : 1;
  const { index, hints, text } = row.header("price")!;
  const cell = row.cells[index];
  const isPercent = hints.unit === "percent" || formatKind(cell) === "percent" || cellText(cell).endsWith("%");
  if (isPercent || /per 100\b|% of (?:par|face)/i.test(text) || /^\d+-\d\d\+?$/.test(cellText(cell))) return 100;
  return /per (?:unit|share)/i.test(text) ? 1 : null;
}

const kindOfClass = oncePerText((assetClass): Record<"bond" | "issuer" | "share", boolean> => {
  const words = assetClass.toLowerCase().replaceAll("_", " ");
  const [bond, isFund] = [BOND_CLASS.test(words), /fund|\betfs?\b/.test(words)];
  return {
    bond: bond && !isFund,
    issuer: ISSUER_CLASS.test(words),
    share: SHARE_CLASS.test(words) && (isFund || !bond),
  };
});

/** What the row shows itself to be, its price aside. `maybe` has one sign of a bond, and `unknown` has none. */
export function kindOf(row: InventoryRow, hasCoupon: boolean): "bond" | "share" | "maybe" | "unknown" {
  const { maturity, assetClass, accrued } = row.values;
  const { bond, issuer, share } = kindOfClass(assetClass!);
  if (share) return maturity ? "maybe" : "share";
  if (maturity || bond) return "bond";
  const counted = row.header("quantity")!.text.toLowerCase();
  const [inFace, inUnits] = [/face|\bpar\b|par_|nominal|notional|principal/.test(counted), /share|unit/.test(counted)];
  const signs = [issuer, inFace && !inUnits, accrued !== 0, hasCoupon].filter(Boolean).length;
  return signs > 1 ? "bond" : signs === 1 ? "maybe" : inUnits && !inFace ? "share" : "unknown";
}

/** Why a bond's price is hard to believe per 100, as the subject of the answer and in words. */
function doubtOfBond(price: number, days: number | null): [subject: string, why: string] | null {
  if (price > 500) return ["bonds above 500", "is too high for a price per 100"];
  if (price > 0 && price < 2) return ["bonds below 2", "is too low for a price per 100. It may be a fraction of par"];
  // A long zero-coupon bond is cheap at an ordinary yield. A perpetual or undated bond is judged as one of ten years.
  const years = days === null || days > 101 * 365 ? 10 : days / 365;
  const impliedYield = (100 / price) ** (1 / years) - 1;
  if (price === 0 || price >= 20 || impliedYield < 0.09) return null;
  return ["bonds below 20", "is too low for a price per 100 at this maturity. It may be a yield or a discount rate"];
}

interface BasisContext {
  readonly valuationDate: string;
  readonly hasCoupon: boolean;
  readonly log: ProblemLog;
}

/** The price on its basis, before accrued interest and factors. Null while that is asked. */
export function priceOnBasis(row: InventoryRow, price: number, context: BasisContext): UnitValue | null {
  const stated = statedBasis(row);
  if (stated) return { amount: price, per: stated };
  const { maturity, assetId, assetClass, quantity } = row.values;
  const kind = kindOf(row, context.hasCoupon);
  const days = maturity === null ? null : daysBetween(context.valuationDate, maturity);
  const readings: Record<string, UnitValue> = {
    "Per 100": { amount: price, per: 100 },
    Unit: { amount: price, per: 1 },
  };
  // Face amounts come in round thousands, and bonds trade near 100.
  const looksLikeBond = price >= 70 && price <= 130 && quantity! >= 100_000 && quantity! % 1000 === 0;

  let doubt: ReturnType<typeof doubtOfBond>;
  if (kind === "bond") {
    if (days === null && price === 1) return readings.Unit;
    doubt =
      doubtOfBond(price, days) ??
      (days === null && price > 200 ? ["bonds above 200", "is high for a price per 100"] : null);
    if (!doubt) return readings["Per 100"];
  } else if ((kind === "maybe" && (isNearPar(price) || maturity)) || (kind === "unknown" && looksLikeBond)) {
    doubt = [
      assetClass!,
      `may be per 100 of face, as for a bond, or for one unit. The row does not show which ${assetClass} is`,
    ];
  } else return readings.Unit;

  if (price > 500) readings["Per 1000"] = { amount: price, per: 1000 };
  if (days !== null && days <= 366 && price < 20) {
    readings["Discount rate"] = {
      amount: new Exact(100).minus(new Exact(price).times(days).div(360)).toDecimalPlaces(8).toNumber(),
      per: 100,
    };
  }
  const shown = formatQuantity(price);
  const labels: Record<string, string> = { Unit: "Per unit", "Discount rate": `A discount rate of ${shown}%` };
  const answer = context.log.ask(row.place("price"), {
    topic: "Price Basis",
    column: "Price",
    subject: "Discount rate" in readings ? `${doubt[0]}, within a year` : doubt[0],
    content: shown,
    text: `The Price of ${shown} for ${assetId} ${doubt[1]}. What is its basis? A Price Basis column answers row by row.`,
    choices: Object.entries(readings).map(([value, reading]) => ({
      value,
      label: labels[value] ?? `${shown} ${value.toLowerCase()}`,
      outcome: worth(row, reading),
    })),
  });
  return answer ? readings[answer] : null;
}

import { addMonths } from "../tables/calendar";
import { groupBy } from "../tables/group";
import { wordKey } from "../tables/values/text-types";
import { formatMoney } from "../tables/wording";
import { type AdapterContext, type Margin, worstOf } from "./adapter";
import { amountOf, isSensitivity, prefersUsd, riskTypeOf, tradesOf } from "./crif";
import { Exact, sumOf } from "./exact";
import type { CrifRow } from "./margin-tables";

/** Gross margin as a share of notional: one rate, or one each for 0–2, 2–5 and 5+ years. */
const GRID = [
  { name: "Rates", also: ["ir", "rate", "interestrate", "interestrates"], rates: [0.01, 0.02, 0.04] },
  { name: "Credit", also: ["cds"], rates: [0.02, 0.05, 0.1] },
  { name: "FX", also: ["foreignexchange"], rates: [0.06] },
  { name: "Equity", also: ["equities"], rates: [0.15] },
  { name: "Commodity", also: ["commodities"], rates: [0.15] },
  { name: "Other", also: [], rates: [0.15] },
];
const BUCKET_YEARS = [2, 5];

interface Trade {
  readonly productClass: string;
  readonly gross: Exact;
  /** Positive when we are owed. */
  readonly pv: Exact;
  readonly row: CrifRow;
  /** Null where its cells are blank. */
  readonly regulations: readonly string[] | null;
}

function rateOf(row: CrifRow, endDate: string | null, { valuationDate, log }: AdapterContext): [string, number] | null {
  const { productClass, tradeId } = row.values;
  const key = wordKey(productClass);
  if (key === "" || key === "ratesfx") {
    log.error(
      row.place("productClass"),
      `Trade ${tradeId} needs a Product Class that the Grid has a rate for: Rates, Credit, FX, Equity, Commodity or Other.`,
    );
    return null;
  }
  const known = GRID.find(({ name, also }) => [wordKey(name), ...also].includes(key));
  if (!known)
    log.warning(
      row.place("productClass"),
      `Product Class "${productClass}" was taken as Other, at 15%. If it is Rates, Credit or FX, say so.`,
    );
  const { name, rates } = known ?? GRID.at(-1)!;
  if (endDate !== null && endDate < valuationDate) {
    log.warning(
      row.place("endDate"),
      `Trade ${tradeId} ended on ${endDate}, before the Valuation Date, and is still counted. Check the date, or remove the trade.`,
    );
  }
  if (rates.length === 1) return [name, rates[0]];
  if (endDate === null) {
    log.error(row.place("endDate"), `Trade ${tradeId} has no End Date, which sets its Grid rate. Enter it.`);
    return null;
  }
  return [name, rates[BUCKET_YEARS.filter((years) => endDate >= addMonths(valuationDate, 12 * years)).length]];
}

function tradeOf(rows: readonly CrifRow[], inUsd: boolean, context: AdapterContext): Trade | null {
  const { tradeId } = rows[0].values;
  const [notionals, pvs] = ["notional", "pv"].map((type) => rows.filter((row) => riskTypeOf(row) === type));
  const stray = rows.find((row) => !["notional", "pv"].includes(riskTypeOf(row)) && !isSensitivity(row));
  const fault = !tradeId
    ? "A row for the Grid has no Trade ID, which joins its Notional to its PV. Enter it."
    : stray
      ? `Risk Type "${stray.values.riskType}" is not understood. A trade on the Grid has Notional and PV rows.`
      : notionals.length !== 1 || pvs.length === 0
        ? `Trade ${tradeId} has ${notionals.length} Notional and ${pvs.length} PV rows. The Grid needs one Notional, and a PV for the trade or for each leg.`
        : new Set(pvs.map(({ values }) => values.valuationDate)).size > 1
          ? `Trade ${tradeId} has PV rows for several days. Keep only those of the Valuation Date.`
          : null;
  if (fault) {
    context.log.error((stray ?? rows.at(-1)!).place(tradeId ? "riskType" : "tradeId"), fault);
    return null;
  }
  const [notional] = notionals;
  const stated = [notional, ...pvs].map(({ values }) => values);
  const rate = rateOf(notional, stated.find(({ endDate }) => endDate)?.endDate ?? null, context);
  const listed = stated.find(({ regulations }) => regulations)?.regulations;
  const regulations = listed
    ? (listed.toUpperCase().match(/[^\s,;[\]"]+/g) ?? []).filter((name) => name !== "EXCLUDED")
    : null;
  return (
    rate && {
      productClass: rate[0],
      gross: amountOf(notional, context, inUsd).abs().times(rate[1]),
      pv: sumOf(pvs.map((leg) => amountOf(leg, context, inUsd))),
      row: notional,
      regulations,
    }
  );
}

/** net = gross × (0.4 + 0.6 × NGR). What we post covers the other side's exposure, so it is our losses that count. */
function netMargin(trades: readonly Trade[], regulation: string): Margin {
  const grossCost = sumOf(trades.map(({ pv }) => Exact.max(0, pv.negated())));
  const netCost = Exact.max(0, sumOf(trades.map(({ pv }) => pv.negated())));
  const netToGross = grossCost.isZero() ? new Exact(1) : netCost.div(grossCost);
  const factor = netToGross.times(0.6).plus(0.4);
  const parts = [...groupBy(trades, ({ productClass }) => productClass)].map(([name, group]) => ({
    label: `Grid / ${name}`,
    amount: sumOf(group.map(({ gross }) => gross)).times(factor),
  }));
  return { amount: sumOf(parts.map(({ amount }) => amount)), parts, regulation };
}

/** The regulatory Grid margin that we post for a portfolio's Schedule trades. Null where a problem was reported. */
export function gridMargin(rows: readonly CrifRow[], context: AdapterContext): Margin | null {
  const inUsd = prefersUsd(rows, context);
  if (rows.every(({ values }) => values.endDate !== null && values.endDate < context.valuationDate)) {
    context.log.error(
      rows[0].place("endDate"),
      `Every trade of ${rows[0].values.portfolio} ended before the Valuation Date, ${context.valuationDate}. Set that to the day of this file, or use a current file.`,
    );
    return null;
  }
  const read = tradesOf(rows).map((trade) => tradeOf(trade, inUsd, context));
  const trades = read.filter((trade) => trade !== null);
  if (trades.length < read.length) return null;
  const named = new Set(trades.flatMap(({ regulations }) => regulations ?? []));
  const marginOf = (countsBlank: boolean): Margin => {
    const under = (name: string): Trade[] =>
      trades.filter(({ regulations }) => regulations?.includes(name) ?? countsBlank);
    return worstOf([...(named.size > 0 ? named : [""])].map((name) => netMargin(under(name), name)));
  };
  const blank = trades.find(({ regulations }) => regulations === null);
  if (!blank || named.size === 0) return marginOf(true);

  const margins = { Count: marginOf(true), "Leave out": marginOf(false) };
  const outcome = ({ amount }: Margin): string => `IM of ${formatMoney(amount.toNumber())} ${context.currency}`;
  const answer = context.log.ask(blank.row.place("regulations"), {
    topic: "Blank Cells",
    column: "Post Regulations",
    content: "",
    text: `Trade ${blank.row.values.tradeId} names no Post Regulations, while other trades do. Do we post margin for trades under no regulation?`,
    choices: [
      { value: "Leave out", label: "Leave them out", outcome: outcome(margins["Leave out"]) },
      { value: "Count", label: "Count them", outcome: outcome(margins.Count) },
    ],
  });
  return answer ? margins[answer] : null;
}

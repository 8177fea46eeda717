import { ratingLabel } from "../src/book/ratings";
import type { Cell, Sheet, Workbook } from "../src/tables/workbook";
import { type BookRecipe, generateBook } from "./generate";

function sheetOf<T>(name: string, items: readonly T[], columns: Record<string, (item: T) => Cell>): Sheet {
  const rows = items.map((item) => Object.values(columns).map((cellOf) => cellOf(item)));
  const withBlanks = rows.map((row) => row.map((cell) => (cell === "" ? null : cell)));
  return { name, origin: { row: 0, column: 0 }, rows: [Object.keys(columns), ...withBlanks] };
}

const percent = (fraction: number | null): Cell =>
  fraction === null ? null : `${Number((fraction * 100).toFixed(6))}%`;

/** The book of `generateBook`, as the clean tables that a user would keep. */
export function generateWorkbook(recipe: BookRecipe): Workbook {
  const { positions, haircuts, agreements, posted, limits, fx, settings } = generateBook(recipe);
  const stated = { "Valuation Date": settings.valuationDate, "Reporting Currency": settings.reportingCurrency };
  const sheets = [
    sheetOf("Inventory", positions, {
      "Asset ID": (p) => p.assetId,
      "Asset Class": (p) => p.assetClass,
      Issuer: (p) => p.issuer,
      Currency: (p) => p.currency,
      Rating: (p) => (p.rating === null ? null : ratingLabel(p.rating)),
      Maturity: (p) => p.maturity,
      Custodian: (p) => p.custodian,
      Quantity: (p) => p.quantity,
      Price: (p) => p.price.amount,
      "Price Basis": (p) => (p.price.per === 100 ? "Per 100" : "Unit"),
      "Lot Size": (p) => p.lotSize,
      "Min Quantity": (p) => p.minQuantity,
      "Funding bps": (p) => p.fundingBps,
      "Liquidity bps": (p) => p.liquidityBps,
      "Cross-Currency bps": (p) => p.crossCurrencyBps,
      "Segregation bps": (p) => p.segregationBps,
      "Non-Reuse bps": (p) => p.nonReuseBps,
      Review: (p) => (p.review ? "Yes" : null),
    }),
    sheetOf("Haircuts", haircuts, {
      Schedule: (rule) => rule.schedule,
      "Asset Class": (rule) => rule.assetClass,
      "Min Rating": (rule) => (rule.minRating === null ? null : ratingLabel(rule.minRating)),
      "Min Years": (rule) => rule.from?.years ?? null,
      "Max Years": (rule) => rule.to?.years ?? null,
      Haircut: ({ haircut }) => (haircut === "Ineligible" ? haircut : percent(haircut)),
    }),
    sheetOf("Requirements", agreements, {
      Agreement: (a) => a.name,
      Counterparty: (a) => a.counterparty,
      Route: (a) => a.requirement.route,
      Currency: (a) => a.currency,
      Schedule: (a) => a.schedule,
      Exposure: (a) => a.requirement.required.VM,
      IM: (a) => a.requirement.required.IM,
      MTA: (a) => a.mta.VM,
      Rounding: (a) => a.rounding,
      "FX Haircut": (a) => percent(a.fxHaircut),
      "Substitution Allowed": (a) => (a.substitutionAllowed ? "Yes" : "No"),
      Source: (a) => a.requirement.source,
    }),
    posted &&
      sheetOf("Posted", posted, {
        Agreement: (line) => agreements[line.agreement].name,
        Side: (line) => line.side,
        "Asset ID": (line) => positions[line.position].assetId,
        Custodian: (line) => positions[line.position].custodian,
        Quantity: (line) => line.quantity,
      }),
    sheetOf("Limits", limits, {
      Side: (limit) => limit.side,
      "Group By": (limit) => limit.groupBy,
      Value: (limit) => limit.value,
      "Asset Classes": (limit) => limit.assetClasses.join("; "),
      "Max %": (limit) => percent(limit.maxShare),
      "Soft %": (limit) => percent(limit.softShare),
    }),
    sheetOf("FX", Object.entries(fx), { Currency: ([currency]) => currency, Rate: ([, rate]) => rate }),
    sheetOf("Settings", Object.entries(stated), { Setting: ([name]) => name, Value: ([, value]) => value }),
  ];
  return { sheets: sheets.filter((sheet) => sheet !== null), dateSystem: 1900 };
}

/** Unread columns of Inventory that may change what a position is worth or where it is eligible. */
import { RATING, ratingLabel, ratingOf } from "../../book/ratings";
import type { Header } from "../../tables/finding/headers";
import type { ProblemLog } from "../../tables/problem-log";
import { readAs } from "../../tables/question";
import type { Table } from "../../tables/records";
import { majorCurrencyOf } from "../../tables/values/minor-units";
import { looksNumeric, number } from "../../tables/values/number-types";
import { isCurrencyCode } from "../../tables/values/numbers";
import { formatQuantity } from "../../tables/wording";
import { type INVENTORY, isCashClass, OTHER_RATING } from "../columns/inventory";
import { askAboutLookalikes, askMeaning, REMARK, type UnreadColumn, unreadColumns } from "./columns";

type InventoryTable = Table<typeof INVENTORY.columns>;

/** What the unread columns say of one row, once the user has answered for them. */
export interface RowExtras {
  readonly ratings: number[];
  /** These multiply its price. */
  readonly factors: { times: number; per: number }[];
  /** Its price is in hundredths of its currency. */
  minor: boolean;
  /** Its own currency, where its figures are in another. */
  ownCurrency?: string;
  /** The unread columns show that it is a bond: it has a coupon, say. */
  hasCoupon: boolean;
  /** Figures that may be its market value. */
  readonly values: { column: UnreadColumn; row: number; amount: number }[];
}

interface Survey {
  readonly table: InventoryTable;
  readonly extras: readonly RowExtras[];
  readonly log: ProblemLog;
}

const FIGURE = number("any");
const AGENCY = /fitch|moody|mdy|s ?& ?p|\bsn?p\b|poor|dbrs|morningstar|kbra|kroll|jcr|composite|credit|rating|\brtg\b/;
/** Figures about a bond that do not scale its value. */
const STATISTIC =
  /coupon|cpn|yield|yld|ytm|ytw|\brate\b|dur|convex|\bwa[lcm]\b|life|spread|oas|dv01|pv01|bpv|beta|delta|weight|wgt|%|pct|percent|share of|haircut|\bhc\b|margin|risk|score|year|yrs|term|tenor|age|freq|level|tier|days|accr|cost|fee|bps|return|change|chg|gain|loss|price|\bpx\b|\bfx\b|exch|\blot\b|conversion|rsf|lcr|ltv|cover|vol/;
const SCALES =
  /factor|fctr|\bratio|multipl|\bmult\b|coeff|contract size|\bscal(?:e|ing|ar)|divisor|quoted? per|price (?:per|unit)|\bpool\b|paydown|inflation|indexation|uplift/;
const OTHER_FACE =
  /\b(?:curr?|current|outstanding|remaining|amorti\w+|adj\w*|factored|indexed|inflat\w+|unpaid|upb)\b|^(?!.*(?:avail|free|pledg|post|settl|encumb|orig|trade|prior|prev|\bmin|loan|pend|issue)).*(?:nominal|\bface|principal)/;
const NOT_FREE = /unavail|on loan|\blent\b|loaned|blocked|\brepo\b|frozen|restricted|\bsold\b/;
const VALUE = /\b(?:value|val|valuation|mv|mtm|worth)\b/;
const OTHER_VALUE =
  /base|report|fund|portfolio|book|cost|par\b|face|nominal|collateral|haircut|%|prior|prev|change|bp|basis|gain/;

function readRatings(column: UnreadColumn, { table, extras, log }: Survey): boolean {
  const notches = column.distinct.slice(0, 100).map(ratingOf);
  const isNamed = AGENCY.test(column.words);
  // A, B and C alone are as likely to be share classes or tiers.
  const isPlain = column.distinct.some(
    (text) => typeof ratingOf(text) === "number" && !/^(?:[A-D]\d?|IG|CA|BA|SD|RD|Investment Grade)$/i.test(text),
  );
  if (notches.filter((notch) => notch !== undefined).length <= notches.length / 2 || !(isNamed || isPlain))
    return false;
  if (OTHER_RATING.test(column.words) && !/score/.test(column.words)) return false;
  const ratings = column.read(RATING, isNamed ? log : undefined);
  const row = ratings.findIndex((notch, n) => notch != null && notch > Math.max(-1, ...table.rows[n].all("rating")));
  if (!isNamed) {
    if (row < 0) return false;
    const known = table.rows[row].all("rating");
    const choices = [{ value: "Rating", label: "A credit rating", outcome: `rated ${ratingLabel(ratings[row]!)}` }];
    const ignored = known.length > 0 ? `rated ${ratingLabel(Math.max(...known))}` : "unrated";
    const why = "it holds ratings. Of several ratings the lowest counts. Is this one of them?";
    if (askMeaning(column, { row, why, choices, ignored }, log) !== "Rating") return false;
  }
  ratings.forEach((notch, n) => notch != null && extras[n].ratings.push(notch));
  return true;
}

function readCurrencies(column: UnreadColumn, { table, extras, log }: Survey): boolean {
  const codeOf = (text: string): string => majorCurrencyOf(text) || text.toUpperCase();
  const isMinor = (text: string): boolean => text.length > 1 && majorCurrencyOf(text) !== null;
  const known = column.distinct
    .filter((text) => text.length <= 9)
    .filter((text) => isMinor(text) || isCurrencyCode(text.toUpperCase()));
  if (known.length <= column.distinct.length / 2 && !known.some(isMinor)) return false;
  if (/income|dividend|coupon|cost|ticker|symbol/.test(column.words)) return false;
  const hasMinor = known.some(isMinor);
  column.texts.forEach((text, n) => (extras[n].minor ||= isMinor(text)));

  const differs = (n: number): boolean =>
    isCurrencyCode(codeOf(column.texts[n])) && codeOf(column.texts[n]) !== table.rows[n].values.currency;
  const row = table.rows.findIndex(({ values }, n) => values.currency !== null && differs(n));
  const isOfTheAccount = /base|report|fund|portfolio|account|book|home|functional|ref/.test(column.words);
  if (row < 0 || (isOfTheAccount && known.length === 1)) return hasMinor;
  const [other, { currency, assetId }] = [codeOf(column.texts[row]), table.rows[row].values];
  const choices = [
    {
      value: "Own Currency",
      label: "The asset's own currency",
      outcome: `a ${other} asset, with figures in ${currency}`,
    },
    readAs("Currency", column.label, `a ${other} asset, with figures in ${other}`, "The currency of its figures too"),
  ];
  const why = `it gives ${assetId} the currency ${other}, where Currency says ${currency}. What is it?`;
  const ignored = `a ${currency} asset, with figures in ${currency}`;
  if (askMeaning<string>(column, { row, why, choices, ignored }, log) !== "Own Currency") return hasMinor;
  extras.forEach((extra, n) => differs(n) && (extra.ownCurrency = codeOf(column.texts[n])));
  return true;
}

/** A figure that may scale a price. A Market Value has every factor in it, so only rows without one are in doubt. */
function readFactors(column: UnreadColumn, figures: readonly (number | null | undefined)[], survey: Survey): boolean {
  const { table, extras, log } = survey;
  const isPriced = (n: number): boolean => {
    const { price, marketValue, assetClass, poolFactor, currentFace, indexRatio } = table.rows[n].values;
    const isScaled = (poolFactor ?? indexRatio ?? 1) !== 1 || currentFace !== null;
    return price !== null && marketValue === null && !isCashClass(assetClass) && !isScaled;
  };
  const stated = figures.filter((figure) => typeof figure === "number");
  const isNamed =
    SCALES.test(column.words) &&
    !/risk|rsf|lcr|ltv|cover|conversion|\bp e\b|sharpe|expense|payout|fx/.test(column.words);
  const isFace =
    OTHER_FACE.test(column.words) && !STATISTIC.test(column.words) && !/\b(?:mv|market|mkt)\b/.test(column.words);
  const looksLikeFactor =
    !STATISTIC.test(column.words) && !REMARK.test(column.words) && stated.every((x) => x >= 0.01 && x < 2);
  const ofFace = (n: number): number => figures[n]! / (table.rows[n].values.quantity || NaN);
  const row = figures.findIndex((figure, n) => {
    if (!figure || figure === 1 || !isPriced(n)) return false;
    const isBond = table.rows[n].values.maturity !== null;
    // A bond's price multiplier of 0.01 or 100 only says "per 100".
    if (isBond && (figure === 0.01 || figure === 100)) return false;
    return isNamed || (isBond && looksLikeFactor) || (isFace && ofFace(n) !== 1 && ofFace(n) > 0.01 && ofFace(n) < 3);
  });
  if (row < 0) return false;

  const { assetId, price } = table.rows[row].values;
  const scalings = {
    Multiply: { label: "Multiplies the price", of: (n: number) => ({ times: figures[n]!, per: 1 }) },
    Percent: { label: "A percentage of it", of: (n: number) => ({ times: figures[n]!, per: 100 }) },
    Divide: { label: "Divides the price", of: (n: number) => ({ times: 1, per: figures[n]! }) },
    "Current Face": {
      label: "The current face",
      of: (n: number) => ({ times: figures[n]!, per: table.rows[n].values.quantity || 1 }),
    },
  };
  const size = figures[row]!;
  const offered: (keyof typeof scalings)[] =
    isFace && size > 200
      ? ["Current Face"]
      : size < 5
        ? ["Multiply"]
        : /^10+$/.test(String(size))
          ? ["Multiply", "Divide"]
          : ["Multiply", "Percent"];
  const choices = offered.map((value) => {
    const { times, per } = scalings[value].of(row);
    return { value, label: scalings[value].label, outcome: `a price of ${formatQuantity((price! * times) / per)}` };
  });
  const why = `its ${formatQuantity(size)} for ${assetId} may scale the value, as a pool factor, current face or index ratio does. Does it?`;
  const answer = askMeaning(column, { row, why, choices, ignored: `a price of ${formatQuantity(price!)}` }, log);
  if (!answer || answer === "Ignore") return false;
  figures.forEach((figure, n) => typeof figure === "number" && extras[n].factors.push(scalings[answer].of(n)));
  return true;
}

function readFigures(column: UnreadColumn, survey: Survey): boolean {
  const { table, extras, log } = survey;
  if (/coupon|\bcpn\b/.test(column.words))
    column.texts.forEach((text, n) => (extras[n].hasCoupon ||= /[1-9]/.test(text)));
  const mayMatter = !STATISTIC.test(column.words) || [SCALES, VALUE].some((words) => words.test(column.words));
  if (!mayMatter || !column.distinct.slice(0, 20).some(looksNumeric) || column.holdsDates()) return false;
  const figures = column.read(FIGURE);
  if (VALUE.test(column.words) && !OTHER_VALUE.test(column.words) && !table.used.has("marketValue")) {
    figures.forEach((amount, row) => amount && extras[row].values.push({ column, row, amount }));
  }
  const notFree =
    NOT_FREE.test(column.words) && !STATISTIC.test(column.words) ? figures.findIndex((x) => x && x > 1) : -1;
  if (notFree < 0) return readFactors(column, figures, survey);
  // Available is what is left after every such part, and a column that is named Unavailable is their sum.
  const isCounted = table.used.has("available") || /^unavailable/i.test(table.used.get("unavailable")?.[0].text ?? "");
  if (isCounted) return false;
  const why =
    "it may be a part of the Quantity that cannot be posted. Is it? If several columns are, add them up in one named Unavailable.";
  const choices = table.used.has("unavailable")
    ? []
    : [readAs("Unavailable", column.label, `${column.texts[notFree]} of this position cannot be posted`)];
  askMeaning(column, { row: notFree, why, choices, ignored: "the whole Quantity may be posted" }, log);
  return false;
}

/** `ratingsMatter`: a rule or a limit goes by rating. Returns what each row gains, and the headers that gave it. */
export function readUnreadHoldings(
  table: InventoryTable,
  ratingsMatter: boolean,
  log: ProblemLog,
): { extras: RowExtras[]; unread: UnreadColumn[]; alsoRead: Header[] } {
  const extras = table.rows.map((): RowExtras => ({
    ratings: [],
    factors: [],
    minor: false,
    hasCoupon: false,
    values: [],
  }));
  const unread = unreadColumns(table);
  const survey = { table, extras, log };
  const alsoRead = unread.filter(
    (column) =>
      (ratingsMatter && readRatings(column, survey)) || readCurrencies(column, survey) || readFigures(column, survey),
  );
  const matters = (key: string, { values }: InventoryTable["rows"][number], text: string): boolean => {
    if (isCashClass(values.assetClass)) return false;
    if (key === "maturity") return true;
    const isPerUnit = /unit|share|^(?:per )?1$/i.test(text);
    return values.marketValue === null && (key === "accrued" || isPerUnit === (values.maturity !== null));
  };
  askAboutLookalikes(
    table,
    unread.filter((column) => !alsoRead.includes(column)),
    matters,
    log,
  );
  return { extras, unread, alsoRead };
}

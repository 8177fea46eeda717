/** Unread columns of Inventory that may change what a position is worth or where it is eligible. */
import { RATING, ratingLabel, ratingOf } from "../../book/ratings";
import type { Header } from "../../tables/finding/headers";
import type { ProblemLog } from "../../tables/problem-log";
import { readAs } from "../../tables/question";
import type { Table } from "../../tables/records";
import { majorCurrencyOf } from "../../tables/values/minor-units";
import { isCurrencyCode } from "../../tables/values/numbers";
import { type INVENTORY, isCashClass, OTHER_RATING } from "../columns/inventory";
import { askAboutMultipliers, askAboutUnknownSums } from "./amounts";
import { askAboutLookalikes, askMeaning, FIGURE, type UnreadColumn, unreadColumns } from "./columns";
import { type Factor, factorsIn } from "./factors";
import { STATISTIC } from "./headers";

type InventoryTable = Table<typeof INVENTORY.columns>;

/** What the unread columns say of one row, once the user has answered for them. */
export interface RowExtras {
  readonly ratings: number[];
  /** These multiply its price. */
  readonly factors: Factor[];
  /** Its price is in hundredths of its currency. */
  minor: boolean;
  /** Its own currency, where its figures are in another. */
  ownCurrency?: string;
  /** The unread columns show that it is a bond: it has a coupon, say. */
  hasCoupon: boolean;
}

interface Survey {
  readonly table: InventoryTable;
  /** The record to fill in for a row. */
  readonly extrasOf: (row: number) => RowExtras;
  readonly log: ProblemLog;
}

const AGENCY = /fitch|moody|mdy|s ?& ?p|\bsn?p\b|poor|dbrs|morningstar|kbra|kroll|jcr|composite|credit|rating|\brtg\b/;
const NOT_FREE = /unavail|on loan|\blent\b|loaned|blocked|\brepo\b|frozen|restricted|\bsold\b/;

function readRatings(column: UnreadColumn, { table, extrasOf, log }: Survey): boolean {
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
  ratings.forEach((notch, n) => notch != null && extrasOf(n).ratings.push(notch));
  return true;
}

function readCurrencies(column: UnreadColumn, { table, extrasOf, log }: Survey): boolean {
  const codeOf = (text: string): string => majorCurrencyOf(text) || text.toUpperCase();
  const isMinor = (text: string): boolean => text.length > 1 && majorCurrencyOf(text) !== null;
  const known = column.distinct
    .filter((text) => text.length <= 9)
    .filter((text) => isMinor(text) || isCurrencyCode(text.toUpperCase()));
  if (known.length <= column.distinct.length / 2 && !known.some(isMinor)) return false;
  if (/income|dividend|coupon|cost|ticker|symbol/.test(column.words)) return false;
  const hasMinor = known.some(isMinor);
  if (hasMinor) column.texts.forEach((text, n) => isMinor(text) && (extrasOf(n).minor = true));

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
  column.texts.forEach((text, n) => differs(n) && (extrasOf(n).ownCurrency = codeOf(text)));
  return true;
}

function readFactors(column: UnreadColumn, { table, extrasOf, log }: Survey): boolean {
  const factors = factorsIn(column, table.rows, log);
  factors?.forEach((factor, n) => factor && extrasOf(n).factors.push(factor));
  return factors !== null;
}

/** Asks about a column such as "On Loan". True where the column is of that kind, whatever the answer. */
function askAboutUnavailable(column: UnreadColumn, { table, log }: Survey): boolean {
  if (!NOT_FREE.test(column.words) || STATISTIC.test(column.words) || !column.holdsFigures()) return false;
  const notFree = column.read(FIGURE).findIndex((figure) => figure && figure > 1);
  if (notFree < 0) return false;
  // Available is what is left after every such part, and a column that is named Unavailable is their sum.
  const isCounted = table.used.has("available") || /^unavailable/i.test(table.used.get("unavailable")?.[0].text ?? "");
  if (isCounted) return true;
  const why =
    "it may be a part of the Quantity that cannot be posted. Is it? If several columns are, add them up in one named Unavailable.";
  const choices = table.used.has("unavailable")
    ? []
    : [readAs("Unavailable", column.label, `${column.texts[notFree]} of this position cannot be posted`)];
  askMeaning(column, { row: notFree, why, choices, ignored: "the whole Quantity may be posted" }, log);
  return true;
}

function readFigures(column: UnreadColumn, survey: Survey): boolean {
  if (/coupon|\bcpn\b/.test(column.words))
    column.texts.forEach((text, n) => /[1-9]/.test(text) && (survey.extrasOf(n).hasCoupon = true));
  return !askAboutUnavailable(column, survey) && readFactors(column, survey);
}

const noExtras = (): RowExtras => ({ ratings: [], factors: [], minor: false, hasCoupon: false });

/** `ratingsMatter`: a rule or a limit goes by rating. Returns what each row gains, and the headers that gave it. */
export function readUnreadHoldings(
  table: InventoryTable,
  ratingsMatter: boolean,
  log: ProblemLog,
): { extras: RowExtras[]; unread: UnreadColumn[]; alsoRead: Header[] } {
  // Most rows gain nothing, and share one record.
  const none = noExtras();
  const extras = table.rows.map(() => none);
  const extrasOf = (row: number): RowExtras => (extras[row] === none ? (extras[row] = noExtras()) : extras[row]);
  const unread = unreadColumns(table);
  const survey = { table, extrasOf, log };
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
  const rest = unread.filter((column) => !alsoRead.includes(column));
  askAboutLookalikes(table, rest, matters, log);
  askAboutMultipliers(table, log);
  if (!table.used.has("available")) {
    const isPart = (figure: number, row: number): boolean => figure > 0 && figure <= table.rows[row].values.quantity!;
    const isCopy = ({ texts }: UnreadColumn): boolean =>
      table.rows.every(({ values }, row) => Number(texts[row]) === values.quantity);
    askAboutUnknownSums(
      table,
      rest.filter((column) => !isCopy(column)),
      ["unavailable"],
      isPart,
      log,
    );
  }
  return { extras, unread, alsoRead };
}

/** Joins each ticket to its row of Accounts, and finds whatever a custodian would reject. */
import { ACCOUNT_DETAILS, type SettlementAccount } from "../../book/desk-tables";
import type { Position } from "../../book/types";
import { type Account, agreementOf, type ValuedBook } from "../../book/valuation";
import { Exact } from "../../margin/exact";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import type { Place } from "../../tables/problem";
import type { ProblemLog } from "../../tables/problem-log";
import type { Ticket } from "../tickets";
import { compact, isBic, isCountry, isIban, isIsin, looksLikeIban, looksLikeIsin } from "./identifiers";
import { currencyDecimals, quantityText, type QuantityType, quantityTypeOf } from "./quantities";

export const INSTRUCTION_FORMATS = ["csv", "iso20022"] as const;
export type InstructionFormat = (typeof INSTRUCTION_FORMATS)[number];

const HEADERS = {
  ourAccount: "Our Account",
  ourBic: "Our BIC",
  theirAccount: "Their Account",
  theirBic: "Their BIC",
  placeOfSettlement: "Place of Settlement",
} as const;
type Detail = (typeof ACCOUNT_DETAILS)[number];
type Details = Readonly<Record<Detail, string>>;

/** A ticket with all that its instruction states. IBANs and BICs are in capitals, without spaces. */
export interface Instruction extends Details {
  readonly ticket: Ticket;
  readonly account: Account;
  readonly position: Position;
  readonly quantityType: QuantityType;
}

/** ISO 20022's limits on a cash account's number, a safekeeping account's, and any figure. */
const LONGEST = { cashAccount: 34, securitiesAccount: 35, digits: 18, faceDecimals: 5 };

const placeOf = ({ place, cells }: SettlementAccount, detail: Detail): Place => ({
  ...place,
  cell: cells?.[detail] ?? place.cell,
});

const conditionsIn = ({ agreement, side, custodian }: SettlementAccount): number =>
  Number(agreement !== null) + Number(side !== null) + Number(custodian !== "");

/** The row that names most of Agreement, Side and Custodian. A tie is never guessed, since it decides where money goes. */
function rowFor(
  rows: readonly SettlementAccount[],
  account: Account,
  { custodian }: Position,
  log: ProblemLog,
): SettlementAccount | null {
  const matching = rows
    .filter((row) => (row.side ?? account.side) === account.side)
    .filter((row) => !row.custodian || nameKey(row.custodian) === nameKey(custodian))
    .sort((a, b) => conditionsIn(b) - conditionsIn(a));
  const [best] = matching;
  const what = `${account.label}${custodian && ` at ${custodian}`}`;
  if (!best) {
    log.error(account.agreement.place, `Accounts has no row for ${what}. Add one with Our Account and Their Account.`);
    return null;
  }
  const rival = matching.find(
    (row) =>
      conditionsIn(row) === conditionsIn(best) &&
      ACCOUNT_DETAILS.some((key) => compact(row[key]) !== compact(best[key])),
  );
  if (!rival) return best;
  log.error(
    best.place,
    `This row and the one at ${rival.place.cell} both fit ${what}, and they differ. Add a row that names its Agreement, Side and Custodian, or remove one.`,
  );
  return null;
}

function neededDetails(format: InstructionFormat, isCash: boolean): Detail[] {
  if (format === "csv") return ["ourAccount", "theirAccount"];
  return ["ourAccount", "theirAccount", "theirBic", ...(isCash ? (["ourBic"] as const) : [])];
}

function checkedDetails(row: SettlementAccount, format: InstructionFormat, isCash: boolean, log: ProblemLog): Details {
  const fail = (detail: Detail, text: string): void => log.error(placeOf(row, detail), `${HEADERS[detail]} ${text}`);
  const isIso = format === "iso20022";
  for (const detail of neededDetails(format, isCash))
    if (!row[detail]) fail(detail, "is blank, and an instruction needs it. Fill it in.");

  const bic = (detail: Detail): string => {
    const text = compact(row[detail]);
    if (text && !isBic(text))
      fail(detail, `"${row[detail]}" is not a BIC. One has 8 or 11 characters, such as DEUTDEFF.`);
    return text;
  };
  const account = (detail: Detail): string => {
    const [text, iban] = [row[detail], compact(row[detail])];
    if (isCash && looksLikeIban(iban)) {
      if (!isIban(iban))
        fail(detail, `"${text}" is not a valid IBAN: its length or check digits are wrong. Correct it.`);
      return iban;
    }
    const longest = isCash ? LONGEST.cashAccount : LONGEST.securitiesAccount;
    if (isIso && text.length > longest)
      fail(detail, `"${text}" is longer than the ${longest} characters that a message holds.`);
    return text;
  };
  const placeOfSettlement = (): string => {
    if (isCash) return "";
    if (!isIso) return row.placeOfSettlement;
    const text = compact(row.placeOfSettlement);
    if (!text)
      log.warning(placeOf(row, "placeOfSettlement"), "Place of Settlement is blank. Most custodians ask for it.");
    return isCountry(text) ? text : bic("placeOfSettlement");
  };
  return {
    ourAccount: account("ourAccount"),
    ourBic: bic("ourBic"),
    theirAccount: account("theirAccount"),
    theirBic: bic("theirBic"),
    placeOfSettlement: placeOfSettlement(),
  };
}

function checkAsset(position: Position, type: QuantityType, quantity: number, isIso: boolean, log: ProblemLog): void {
  const { assetId, currency, place } = position;
  const id = assetId.toUpperCase();
  if (type !== "Cash" && !isIsin(id)) {
    if (looksLikeIsin(id)) log.error(place, `"${assetId}" is not a valid ISIN: its check digit is wrong. Correct it.`);
    else if (isIso)
      log.error(place, `"${assetId}" is not an ISIN, and a message needs one. Use the ISIN as its Asset ID.`);
  }
  const exact = new Exact(quantity);
  const decimals =
    type === "Cash" ? currencyDecimals(currency) : isIso && type === "Face Amount" ? LONGEST.faceDecimals : Infinity;
  const movement = `A movement of ${quantityText(position, quantity)} in ${assetId}`;
  const remedy = "Correct its Lot Size, or its quantity in Posted.";
  if (exact.decimalPlaces() > decimals)
    log.error(place, `${movement} has more than ${decimals} decimals, so it cannot settle. ${remedy}`);
  else if (isIso && exact.toFixed().replace(".", "").length > LONGEST.digits)
    log.error(place, `${movement} has more than the ${LONGEST.digits} digits that a message holds. ${remedy}`);
}

/** Complete only where no error was logged. */
export function instructionsFor(
  { book, accounts }: ValuedBook,
  tickets: readonly Ticket[],
  format: InstructionFormat,
  log: ProblemLog,
): Instruction[] {
  const byAgreement = groupBy(book.settlementAccounts ?? [], ({ agreement }) => agreement);
  if (tickets.length > 0 && byAgreement.size === 0) {
    log.error(
      { table: "Accounts" },
      `The book has no Accounts table, which says where transfers settle. Add one with the columns Agreement, Side, Custodian, ${Object.values(HEADERS).join(", ")}.`,
    );
  }
  return tickets.flatMap((ticket) => {
    const [account, position] = [accounts[ticket.account], book.positions[ticket.position]];
    const quantityType = quantityTypeOf(position);
    checkAsset(position, quantityType, ticket.quantity, format === "iso20022", log);
    const rows = [agreementOf(ticket.account), null].flatMap((key) => byAgreement.get(key) ?? []);
    const row = byAgreement.size > 0 && rowFor(rows, account, position, log);
    if (!row) return [];
    return { ticket, account, position, quantityType, ...checkedDetails(row, format, quantityType === "Cash", log) };
  });
}

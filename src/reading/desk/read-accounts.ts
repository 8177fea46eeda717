import { ACCOUNT_DETAILS, type SettlementAccount } from "../../book/desk-tables";
import { nameKey } from "../../tables/names";
import { createLog, type ProblemLog } from "../../tables/problem-log";
import type { Row } from "../../tables/records";
import { meansAny } from "../../tables/values/text-types";
import type { ACCOUNTS } from "../columns/day";
import type { Listing } from "../read-inventory";
import { agreementOrEach, type References } from "../references";

type AccountRow = Row<typeof ACCOUNTS.columns>;

/**
 * A desk's list of accounts may name agreements and custodians that are not in today's book. But a misspelt name would
 * send a transfer to the account of a more general row, so it is an error where the book has a name left without a row.
 */
function checkNames(
  rows: readonly AccountRow[],
  key: "agreement" | "custodian",
  known: ReadonlySet<string>,
  log: ProblemLog,
): void {
  const isGeneral = ({ values }: AccountRow): boolean => !values[key] || meansAny(values[key]);
  const listed = new Set(rows.map(({ values }) => nameKey(values[key])));
  const couldMisroute = rows.some(isGeneral) && [...known].some((name) => !listed.has(name));
  const [label, table] = key === "agreement" ? ["Agreement", "Requirements"] : ["Custodian", "Inventory"];
  for (const row of rows.filter((row) => !isGeneral(row) && !known.has(nameKey(row.values[key])))) {
    const unknown = `${label} "${row.values[key]}" is not in ${table}`;
    if (couldMisroute) {
      log.error(
        row.place(key),
        `${unknown}. If it is misspelt, its transfers would go to the account of a row without one. Correct the name, or delete the row.`,
      );
    } else log.warning(row.place(key), `${unknown}, so this row of Accounts is not used.`);
  }
}

/** The details are not checked here: that is done when a transfer is instructed, and only for the rows that it needs. */
export function readAccounts(
  rows: readonly AccountRow[],
  references: References,
  listings: readonly Listing[],
  log: ProblemLog,
): SettlementAccount[] {
  if (rows.length === 0) return [];
  const custodians = new Map(listings.map(({ custodian }) => [nameKey(custodian), custodian]));
  custodians.delete("");
  if (references.agreements) checkNames(rows, "agreement", new Set(references.agreements.keys()), log);
  if (references.assets) checkNames(rows, "custodian", new Set(custodians.keys()), log);

  const seen = new Map<string, AccountRow>();
  return rows.flatMap((row): SettlementAccount[] => {
    const { side, custodian: said, ourAccount, ourBic, theirAccount, theirBic, placeOfSettlement } = row.values;
    const agreement = agreementOrEach(row, references, createLog());
    const custodian = custodians.get(nameKey(said)) ?? (!said || meansAny(said) ? "" : undefined);
    if (!row.sound || agreement === undefined || custodian === undefined) return [];
    const key = JSON.stringify([agreement, side, custodian]);
    if (seen.has(key) && ACCOUNT_DETAILS.every((detail) => seen.get(key)!.values[detail] === row.values[detail]))
      return [];
    seen.set(key, row);
    const stated = ACCOUNT_DETAILS.filter((detail) => row.header(detail));
    const cells = Object.fromEntries(stated.map((detail) => [detail, row.place(detail).cell]));
    const details = { ourAccount, ourBic, theirAccount, theirBic, placeOfSettlement };
    return [{ agreement, side, custodian, ...details, cells, place: row.place() }];
  });
}

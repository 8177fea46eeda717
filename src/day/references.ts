/**
 * A Reference is `C`, the valuation date as `yymmdd`, and nine letters or digits of a hash: `C261218K7Q2M9XAB`.
 * Sixteen such characters fit an ISO 20022 identifier and a SWIFT MT reference alike.
 * The hash is of names and quantities, so row order, case and the order of settlement do not change it.
 */
import type { Line } from "../book/allocation";
import type { Book } from "../book/types";
import type { ValuedBook } from "../book/valuation";
import { hashRows, sha256 } from "../tables/hash";
import { nameKey } from "../tables/names";

/** Without I, L, O and U, which are misread when typed from a screen. */
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const HASH_CHARACTERS = 9;

export const REFERENCE_PATTERN = `C\\d{6}[${ALPHABET}]{${HASH_CHARACTERS}}`;

function referenceFrom({ settings }: Book, hash: string): string {
  const character = (n: number): string => ALPHABET[parseInt(hash.slice(2 * n, 2 * n + 2), 16) % ALPHABET.length];
  return (
    `C${settings.valuationDate.slice(2).replaceAll("-", "")}` +
    Array.from({ length: HASH_CHARACTERS }, (_, n) => character(n)).join("")
  );
}

/** One Reference for each of a plan's changed lines. */
export function ticketReferences({ book, accounts }: ValuedBook, lines: readonly Line[]): string[] {
  const rows = lines.map(({ account, position, before, after }) => {
    const [{ agreement, side }, { assetId, custodian }] = [accounts[account], book.positions[position]];
    return [nameKey(agreement.name), side, nameKey(assetId), nameKey(custodian), before, after];
  });
  // The day's earlier transfers tell a plan from an equal one that has failed, or has settled and been reversed.
  const { valuationDate, failedToday = 0 } = book.settings;
  const earlier = (book.pending ?? []).filter(({ instructed }) => instructed === valuationDate).length;
  const plan = hashRows([[valuationDate, failedToday, earlier], ...rows]);
  return rows.map((row) => referenceFrom(book, sha256(plan + JSON.stringify(row))));
}

/** The Reference of several tickets together: a whole plan, or one message. `kind` tells such uses apart. */
export function groupReference(book: Book, kind: string, tickets: readonly { readonly reference: string }[]): string {
  return referenceFrom(book, hashRows([[kind], ...tickets.map(({ reference }) => [reference])]));
}

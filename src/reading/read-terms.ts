/** An agreement's thresholds, MTA, IA and rounding as it states them: in their own currencies, and by our rating. */
import {
  type MarginInputs,
  type RatingTerms,
  ratingTermsMet,
  STATED_TERMS,
  type StatedTerms,
} from "../book/margin-inputs";
import { ratingLabel } from "../book/ratings";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { cellOf } from "../tables/wording";
import type { RATING_TERMS } from "./columns/requirements";
import { statedAmount } from "./currency-marks";
import type { AgreementRecord } from "./join-agreements";
import type { Rates } from "./read-fx";

type RatingRow = Row<typeof RATING_TERMS.columns>;

export interface TermsContext {
  readonly rates: Rates;
  /** By `nameKey` of their agreement. */
  readonly ratingRows: ReadonlyMap<string, readonly RatingRow[]>;
  /** Null where we are unrated, and undefined where the book does not say. */
  readonly ownRating: number | null | undefined;
}

const RATED_TERMS = ["vmThreshold", "mta", "ia"] as const;

/** `records` is null where the agreements could not be read. */
export function ratingRowsOf(
  rows: readonly RatingRow[],
  records: readonly AgreementRecord[] | null,
  ownRating: TermsContext["ownRating"],
  log: ProblemLog,
): TermsContext["ratingRows"] {
  const sound = rows.filter((row) => row.sound);
  const rated = sound.find(({ values }) => values.minRating !== null);
  if (rated && ownRating === undefined) {
    log.error(
      rated.place("minRating"),
      "These terms go by our own rating, which the book does not give. Add the setting Own Rating, with NR if we have none.",
    );
  }
  const byAgreement = groupBy(sound, ({ values }) => nameKey(values.agreement!));
  const known = new Set(records?.map(({ name }) => nameKey(name)));
  for (const [key, same] of byAgreement) {
    if (records && !known.has(key)) {
      log.error(
        same[0].place("agreement"),
        `Agreement "${same[0].values.agreement}" is not in Requirements. Correct the name, or delete its rows.`,
      );
    }
    for (const [first, second] of groupBy(same, ({ values }) => values.minRating).values()) {
      if (!second) continue;
      log.error(
        second.place("minRating"),
        `${first.values.agreement} has terms for this rating in ${cellOf(first.place("minRating"))} too. Keep only one row.`,
      );
    }
  }
  return byAgreement;
}

function termsOf<Key extends keyof StatedTerms>(
  keys: readonly Key[],
  read: (key: Key) => StatedTerms[Key],
): StatedTerms {
  return Object.fromEntries(keys.map((key) => [key, read(key)]).filter(([, amount]) => amount));
}

export function readTerms(
  { name, values, rowOf }: AgreementRecord,
  currency: string,
  { rates, ratingRows, ownRating }: TermsContext,
  log: ProblemLog,
): Pick<MarginInputs, "terms" | "ratingTerms"> {
  const rows = ratingRows.get(nameKey(name)) ?? [];
  const ratingTerms = rows.map((row): RatingTerms => ({
    minRating: row.values.minRating,
    terms: termsOf(RATED_TERMS, (key) => statedAmount(row, key, currency, rates, log)),
  }));
  if (rows.length > 0 && ownRating !== undefined && values.route !== "Abstain") {
    const met = ratingTermsMet(ratingTerms, ownRating);
    const rating = `Own Rating ${ownRating === null ? "NR" : ratingLabel(ownRating)}`;
    if (met)
      log.info(rows[ratingTerms.indexOf(met)].place("minRating"), `At ${rating}, ${name} has the terms of this row.`);
    else {
      log.warning(
        rows[0].place("minRating"),
        `${rating} meets no row of Rating Terms for ${name}, so its terms in Requirements were used. Add a row with a blank Min Rating for the lower ratings.`,
      );
    }
  }
  return { terms: termsOf(STATED_TERMS, (key) => statedAmount(rowOf(key), key, currency, rates, log)), ratingTerms };
}

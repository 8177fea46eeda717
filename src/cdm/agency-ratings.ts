/** The model asks for a named agency's rating. A book knows only the lowest of an asset's ratings, and not whose it is. */
import { ratingOf } from "../book/ratings";
import { type Agency, all, type Criterion, type RatingTest, SECURITY_CLASSES, unknownTest } from "./criterion";
import type { Field } from "./field";

export const WORST_NOTCH = ratingOf("D")!;

const AGENCY_WORDS: Readonly<Record<string, Agency>> = { standardandpoors: "S&P", moodys: "Moody's", fitch: "Fitch" };
const BOUNDS = { minimum: "or better", maximum: "or worse" } as const;
const RESOLUTIONS = { lowest: "lowest", highest: "other", average: "other", secondbest: "other" } as const;

export function notchOf(notation: Field): number | undefined {
  const text = notation.text() ?? "";
  return (text.length < 20 ? ratingOf(text) : undefined) ?? undefined;
}

export function ratingCriterion(field: Field, of: RatingTest["of"]): Criterion {
  const notation = field.get("creditNotation");
  const agency = notation.get("agency").oneOf(AGENCY_WORDS);
  const notch = notchOf(notation.get("notation"));
  const bound = field.get("boundary").oneOf(BOUNDS);
  if (!agency || notch === undefined || !bound) return unknownTest(`the rating "${field.quote()}"`, SECURITY_CLASSES);
  const counts = field.get("mismatchResolution").oneOf(RESOLUTIONS) ?? "own";
  const rating: RatingTest = { kind: "rating", of, agencies: [agency], bound, notch, counts };
  const outlooks = [notation.get("outlook"), notation.get("creditWatch")]
    .filter(({ exists }) => exists)
    .map((mark) => ({ ...unknownTest(`rated with the outlook "${mark.word()}"`, SECURITY_CLASSES), ifPlain: true }));
  return outlooks.length ? all(rating, ...outlooks) : rating;
}

/**
 * The result for an asset whose lowest rating is `notch`, given by `giver`.
 * Each other agency rates it no lower, or, unless `ratedByAll`, not at all.
 */
export function ratingVerdict(
  test: RatingTest,
  notch: number,
  giver: Agency,
  ratedByAll: boolean,
): boolean | "unknown" {
  const named = test.agencies.includes(giver);
  const met = named || ratedByAll || "unknown";
  if (test.bound === "or better") {
    if (notch <= test.notch) return met;
    const onlyThisCounts = test.counts === "lowest" || (test.counts === "own" && named && test.agencies.length === 1);
    return onlyThisCounts ? false : "unknown";
  }
  if (notch < test.notch) return false;
  if (test.notch === 0 || test.counts === "lowest") return met;
  return (test.counts === "own" && named) || "unknown";
}

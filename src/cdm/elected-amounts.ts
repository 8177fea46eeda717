/** Thresholds, minimum transfer amounts and independent amounts, which may be fixed or turn on our rating. */
import { ratingLabel } from "../book/ratings";
import { groupBy } from "../tables/group";
import { listOf } from "../tables/wording";
import { notchOf, WORST_NOTCH } from "./agency-ratings";
import { type Amount, amountCell, amountOf, type Cells, describeAmount } from "./amounts";
import { type Field, inWords } from "./field";
import { type FileNotes, wordingOf } from "./notes";

export interface ElectedAmount {
  /** The fixed amount, or else what holds without a rating. */
  readonly amount: Amount;
  /** The amount for each notch of our own rating. */
  readonly byRating?: readonly number[];
}

interface Step {
  readonly agency: string;
  readonly notch: number | undefined;
  readonly value: number | undefined;
}

function stepsOf(variableSet: Field): Step[] {
  return variableSet.list().flatMap((entry) => {
    const ratings = entry.get("ratingVariableSet").exists ? entry.get("ratingVariableSet").list() : [entry];
    return ratings.map((rating) => ({
      agency: rating.either("name", "agency").word(),
      notch: notchOf(rating.either("value", "notation")),
      value: entry.get("amount").number(),
    }));
  });
}

/** `cautious` picks the amount that asks more collateral of us. Undefined where the table cannot be read. */
function ratedAmount(table: Field, cautious: "min" | "max", term: string, notes: FileNotes): ElectedAmount | undefined {
  const steps = stepsOf(table.get("variableSet"));
  const currency = table.get("currency").currency();
  const unreadable = steps.some(({ notch, value }) => notch === undefined || value === undefined);
  if (unreadable || steps.length === 0 || table.get("ratingType").word() === "shortterm") return undefined;
  const pick = (values: readonly number[]): number => values.reduce((a, b) => Math[cautious](a, b));
  const unrated = cautious === "min" ? 0 : pick(steps.map(({ value }) => value!));
  const scales = [...groupBy(steps, ({ agency }) => agency).values()].map((own) =>
    own.sort((a, b) => a.notch! - b.notch!),
  );
  const byRating = Array.from({ length: WORST_NOTCH + 1 }, (_, notch) =>
    pick(scales.map((scale) => scale.find((step) => step.notch! >= notch)?.value ?? unrated)),
  );
  const named = table.either("namedEntity", "namedAffiliate");
  const party = table.get("ratedParty");
  const whose = named.exists
    ? named.quote()
    : party.exists && party.word() !== "party"
      ? `the ${inWords(party.quote())}`
      : "us";
  const which = table.get("compare").exists ? inWords(table.get("compare").quote()) : "lowest";
  for (const key of ["noRating", "notRatedBy", "numberOfRatingAgencies"]) table.get(key).skip();
  notes.add(
    "Check",
    term,
    `It turns on a rating. In Settings, set Own Rating to the ${which} long-term rating that the agencies give ${whose}. Without a rating it is ${describeAmount({ value: unrated, currency })}.`,
  );
  return { amount: { value: unrated, currency }, byRating };
}

function noteZeroEvents(holder: Field, term: string, notes: FileNotes): void {
  const events = holder
    .get("event")
    .list()
    .map((event) => inWords(event.quote()));
  if (!holder.get("zeroEvent").flag()) return;
  notes.add(
    "Left out",
    term,
    `It falls to 0 after these events: ${listOf(events, 9) || "not named"}. If one occurs, set it to 0.`,
  );
}

/** Undefined where the election is of a kind that we do not model. */
export function electedAmount(
  election: Field,
  cautious: "min" | "max",
  term: string,
  notes: FileNotes,
): ElectedAmount | undefined {
  const [fixed, rated] = [election.get("fixedAmount"), election.get("ratingsBased")];
  for (const holder of [fixed, rated]) noteZeroEvents(holder, term, notes);
  if (election.get("isApplicable").flag() === false) {
    election.skip();
    return { amount: { value: 0 } };
  }
  if (rated.exists) return ratedAmount(rated, cautious, term, notes);
  const word = election.get("infinity").flag()
    ? Infinity
    : election.get("electiveAmount").oneOf({ zero: 0, unlimited: Infinity });
  if (word !== undefined) return { amount: { value: word } };
  const holder = fixed.exists ? fixed : election;
  const amount = amountOf(holder.get("amount").exists ? holder.get("amount") : fixed);
  return amount && { amount };
}

/** An election that could not be read, in the file's words. */
export function describeElection(election: Field): string {
  const wording = wordingOf(election.either("other", "customElection"));
  const text = election.get("ratingsXExposure").exists ? "a share of the exposure that turns on a rating" : null;
  const quoted = election.quote();
  return text ?? `"${wording ?? quoted}"`;
}

/** A row for each rating at which any of the amounts changes, and one for every lower rating and for none. */
export function ratingTermRows(
  amounts: Readonly<Record<string, ElectedAmount | undefined>>,
  currency: string,
): Cells[] {
  const rated = Object.entries(amounts).flatMap(([column, elected]) =>
    elected?.byRating ? [{ column, ...elected }] : [],
  );
  if (rated.length === 0) return [];
  const cellsAt = (notch: number): Cells =>
    Object.fromEntries(
      rated.map(({ column, amount, byRating }) => [
        column,
        amountCell({ ...amount, value: byRating![notch] ?? amount.value }, currency),
      ]),
    );
  const lastOfStep = Array.from({ length: WORST_NOTCH + 1 }, (_, notch) => notch).filter(
    (notch) => JSON.stringify(cellsAt(notch)) !== JSON.stringify(cellsAt(notch + 1)),
  );
  return [
    ...lastOfStep.map((notch) => ({ "Min Rating": ratingLabel(notch), ...cellsAt(notch) })),
    cellsAt(WORST_NOTCH + 1),
  ];
}

/** Makes an ordinary book of a scenario. The order of its rows never matters. */
import { marginAmounts, type MarginInputs } from "../../book/margin-inputs";
import { ratingLabel, ratingOf } from "../../book/ratings";
import type { Scenario, Shock } from "../../book/scenarios";
import type { Agreement, Book, Position } from "../../book/types";
import { Exact, sumOf, ZERO } from "../../margin/exact";
import { INVENTORY } from "../../reading/columns/inventory";
import { nameKey } from "../../tables/names";
import { withAgreedCallsCarried } from "./agreed-calls";
import { withHaircutsAdded } from "./haircut-shock";

const ONE = new Exact(1);
const DEFAULTED = ratingOf("D")!;
const RATING_COLUMN = INVENTORY.columns.rating.name;
/** A multiple of a currency's fall stops here, since a currency that is worth nothing has no rate. */
const LEAST_CURRENCY_VALUE = 0.01;

/** A scenario's shocks, and what each size is multiplied by. */
interface Scaled {
  readonly shocks: readonly Shock[];
  readonly multiple: number;
}

const scaled = (size: number, { multiple }: Scaled): Exact => new Exact(size).times(multiple);

function ratesUnder({ fx, settings }: Book, scenario: Scaled): Book["fx"] {
  const gainOf = (currency: string): Exact =>
    scenario.shocks.reduce((gain, shock) => {
      if (shock.kind !== "FX" || !shock.currencies.includes(currency)) return gain;
      const least = Math.min(LEAST_CURRENCY_VALUE, 1 + shock.share);
      return gain.times(Exact.max(least, scaled(shock.share, scenario).plus(1)));
    }, ONE);
  const reportingGain = gainOf(settings.reportingCurrency);
  return Object.fromEntries(
    Object.entries(fx).map(([currency, rate]) => [
      currency,
      gainOf(currency).times(rate).div(reportingGain).toNumber(),
    ]),
  );
}

/** By position: what its unit value is multiplied by. Changes of yield add up, and changes of price compound. */
function valueFactors(scenario: Scaled): Map<number, Exact> {
  const losses = new Map<number, Exact>();
  for (const shock of scenario.shocks.filter((each) => each.kind === "Yield")) {
    const rise = scaled(shock.bps, scenario).div(10_000);
    for (const { position, duration } of shock.bonds)
      losses.set(position, rise.times(duration).plus(losses.get(position) ?? 0));
  }
  const factors = new Map([...losses].map(([position, loss]) => [position, Exact.max(0, ONE.minus(loss))]));
  for (const shock of scenario.shocks.filter((each) => each.kind === "Price")) {
    const factor = Exact.max(0, scaled(shock.share, scenario).plus(1));
    for (const position of shock.positions) factors.set(position, factor.times(factors.get(position) ?? 1));
  }
  return factors;
}

const lowered = (rating: number, notches: number): number => Math.min(DEFAULTED, rating + notches);

/** Limits and reserves that group by Rating follow the downgrade. */
function downgraded(position: Position, notches: number): Position {
  const rating = lowered(position.rating!, notches);
  return {
    ...position,
    rating,
    ...(position.ratings && { ratings: position.ratings.map((each) => lowered(each, notches)) }),
    ...(RATING_COLUMN in position.groups && { groups: { ...position.groups, [RATING_COLUMN]: ratingLabel(rating) } }),
  };
}

function positionsUnder(book: Book, scenario: Scaled): Position[] {
  const positions = [...book.positions];
  for (const [p, factor] of valueFactors(scenario)) {
    const { amount, per } = positions[p].price;
    positions[p] = { ...positions[p], price: { amount: factor.times(amount).toNumber(), per } };
  }
  for (const shock of scenario.shocks.filter((each) => each.kind === "Downgrade")) {
    for (const p of shock.positions ?? []) positions[p] = downgraded(positions[p], shock.notches);
  }
  return positions;
}

function ownRatingUnder(ownRating: number | null, { shocks }: Scaled): number | null {
  if (ownRating === null) return null;
  return shocks.reduce(
    (rating, shock) => (shock.kind === "Downgrade" && !shock.positions ? lowered(rating, shock.notches) : rating),
    ownRating,
  );
}

/** Percentages apply to today's figure. Amounts, at the shocked rates, and DV01 are added afterwards. */
function figuresUnder(inputs: MarginInputs, g: number, fx: Book["fx"], scenario: Scaled): MarginInputs["figures"] {
  function moved(kind: "Exposure" | "IM", figure: number): Exact {
    let [product, added] = [new Exact(figure), ZERO];
    for (const shock of scenario.shocks) {
      if (shock.kind !== kind || !shock.agreements.includes(g)) continue;
      const { change } = shock;
      if ("share" in change) product = product.times(scaled(change.share, scenario).plus(1));
      else added = added.plus(scaled(change.amount, scenario).times(fx[change.currency]).div(fx[inputs.currency]));
    }
    return product.plus(added);
  }
  const byYields = scenario.shocks
    .filter((shock) => shock.kind === "Yield")
    .map(({ bps, exposures }) =>
      scaled(bps, scenario).times(exposures.find((each) => each.agreement === g)?.dv01 ?? 0),
    );
  const { exposure, im } = inputs.figures;
  return {
    ...inputs.figures,
    exposure: exposure === null ? null : moved("Exposure", exposure).plus(sumOf(byYields)).toNumber(),
    im: im === null ? null : Exact.max(0, moved("IM", im)).toNumber(),
  };
}

function agreementsUnder({ agreements, stress }: Book, fx: Book["fx"], scenario: Scaled): Agreement[] {
  const ownRating = ownRatingUnder(stress!.ownRating, scenario);
  return agreements.map((agreement, g) => {
    const inputs = stress!.margins[g];
    const figures = figuresUnder(inputs, g, fx, scenario);
    const { required, mta, rounding } = marginAmounts({ ...inputs, figures }, fx, ownRating);
    // A shocked IM is our own estimate, whoever worked out today's.
    const isEstimate = figures.im !== inputs.figures.im && agreement.requirement.standing === "official";
    const estimate = isEstimate && ({ standing: "unofficial" } as const);
    return { ...agreement, mta, rounding, requirement: { ...agreement.requirement, required, ...estimate } };
  });
}

/** By position: the points that are added to its haircut, as a fraction. */
function addedHaircuts(scenario: Scaled): Map<number, Exact> {
  const added = new Map<number, Exact>();
  for (const shock of scenario.shocks.filter((each) => each.kind === "Haircut")) {
    const points = scaled(shock.share, scenario);
    for (const position of shock.positions) added.set(position, points.plus(added.get(position) ?? 0));
  }
  return added;
}

/** The book after one of its scenarios, with every size but a downgrade's times `multiple`. Its indexes are the book's. */
export function shockedBook(book: Book, { name, shocks }: Scenario, multiple = 1): Book {
  const scenario = { shocks, multiple };
  const fx = ratesUnder(book, scenario);
  const shocked = {
    ...book,
    fx,
    settings: { ...book.settings, scenario: name },
    positions: positionsUnder(book, scenario),
    agreements: agreementsUnder(book, fx, scenario),
    stress: undefined,
  };
  return withAgreedCallsCarried(book, withHaircutsAdded(shocked, addedHaircuts(scenario)));
}

export const scenarioNamed = ({ stress }: Book, name: string): Scenario | undefined =>
  stress?.scenarios.find((scenario) => nameKey(scenario.name) === nameKey(name));

/** A downgrade stays as it is at every multiple. */
export const scales = ({ shocks }: Scenario): boolean => shocks.some(({ kind }) => kind !== "Downgrade");

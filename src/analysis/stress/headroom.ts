/**
 * The multiple of a scenario at which a call first cannot be met. Cover may fail and then return as the multiple grows,
 * so fixed multiples are tried upwards from 0, and only the step to the first failure is narrowed.
 */
import type { Highs } from "highs";
import { certify } from "../../master/certificate";
import { costModelOf } from "../../model/cost-model";
import type { Trial, Trials } from "./trials";

export const MOST_HEADROOM = 10;
export const SCANNED_MULTIPLES = [0, 0.5, 1, 2, 3, 5, 7, MOST_HEADROOM];

/** A large book's headroom is settled once the failure is this near. A small book's is found to its last digit. */
const TOLERANCE = 0.01;
/** After this many trials every second one halves the step, in case the estimates only creep. */
const TRUSTED_ESTIMATES = 5;
const OVERSTEP = 1.04;

export interface Headroom {
  /** Its allocation is certified. Null where not even a multiple of 0 is covered. */
  readonly last: Trial | null;
  /** The next multiple that was tried, which is not covered. Null where every one is. */
  readonly failed: Trial | null;
  /** The nearest above at which the relaxation shows that no allocation can cover. */
  readonly impossible: Trial | null;
}

/** Three significant digits, and at most four decimals. */
const stepAt = (multiple: number): number => (multiple >= 1 ? 0.01 : multiple >= 0.1 ? 0.001 : 0.0001);

function roundedDown(multiple: number): number {
  const step = stepAt(multiple);
  return Number((Math.floor(multiple / step + 1e-9) * step).toFixed(4));
}

function bracketOf(trials: readonly Trial[]): Headroom {
  const first = trials.findIndex(({ covered }) => !covered);
  if (first < 0) return { last: trials.at(-1)!, failed: null, impossible: null };
  const impossible = trials.slice(first).find(({ relaxed }) => relaxed?.impossible) ?? null;
  return { last: trials[first - 1] ?? null, failed: trials[first], impossible };
}

/** Where the line through the two nearest shortfalls of the relaxation reaches 0. NaN without two. */
function estimatedEdge(above: readonly Trial[]): number {
  const [near, far] = above.filter(({ relaxed }) => relaxed?.impossible);
  if (!far) return NaN;
  const [short, shorter] = [far, near].map(({ relaxed }) => relaxed!.shortfall);
  return near.multiple - (shorter * (far.multiple - near.multiple)) / (short - shorter);
}

/** A multiple that is likely to be covered and close to the edge. NaN where nothing points to one. */
function guessedMultiple(last: Trial, failed: Trial, trials: readonly Trial[], tolerance: number): number {
  const above = trials.filter(({ multiple }) => multiple >= failed.multiple);
  if (!failed.relaxed?.impossible) {
    // Where only whole lots stood in the way, a little less will usually do.
    const misses = above.filter(({ covered, relaxed }) => !covered && !relaxed?.impossible).length;
    return Math.max((last.multiple + failed.multiple) / 2, failed.multiple * (1 - 0.9 * TOLERANCE * 3 ** (misses - 1)));
  }
  const edge = estimatedEdge(above);
  // An estimate from far off can be too low. A step past the edge gives a nearer shortfall to estimate from.
  if (edge < last.multiple) return Math.min((last.multiple + failed.multiple) / 2, OVERSTEP * last.multiple);
  return edge * (1 - tolerance / 2);
}

/** A multiple between the two to try next. Null where they are near enough. */
function nextMultiple(last: Trial, failed: Trial, trials: readonly Trial[], round: number): number | null {
  const [low, high] = [last.multiple, failed.multiple];
  const tolerance = last.isSmall ? 0 : TOLERANCE;
  const least = roundedDown(Math.max(low + stepAt(low), low * (1 + tolerance)));
  if (least >= high) return null;
  const guess = guessedMultiple(last, failed, trials, tolerance);
  const isTrusted = guess > 0 && guess <= high && (round < TRUSTED_ESTIMATES || round % 2 === 1);
  return Math.max(least, roundedDown(Math.min(isTrusted ? guess : (low + high) / 2, high - stepAt(low))));
}

async function scan(trials: Trials): Promise<void> {
  for (const [index, multiple] of SCANNED_MULTIPLES.entries()) {
    if ((await trials.at(multiple)).covered) continue;
    // A second shortfall gives a line to estimate from, and takes the chart past the crossing.
    if (multiple < MOST_HEADROOM) await trials.at(SCANNED_MULTIPLES[index + 1]);
    return;
  }
}

/** Without `scales`, the scenario has only downgrades, so its multiple of 1 stands for every other. */
export async function findHeadroom(highs: Highs, trials: Trials, scales: boolean): Promise<Headroom> {
  if (scales) await scan(trials);
  for (let round = 0; ; round++) {
    const bracket = bracketOf(trials.all);
    const { last, failed } = bracket;
    const next = last && failed && nextMultiple(last, failed, trials.all, round);
    if (next) await trials.at(next);
    else if (!last || certify(highs, costModelOf(last.valued), last.allocation).certificate.certified) return bracket;
    else trials.correct(last.multiple, last.allocation, false);
  }
}

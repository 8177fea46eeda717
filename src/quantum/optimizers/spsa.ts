import type { Random } from "../random";
import { addScaled } from "../vectors";
import type { Landscape } from "./landscape";

const FIRST_STEP = 0.08;
const FIRST_PROBE = 0.05;

/** Simultaneous perturbation: two evaluations along a random diagonal stand in for the gradient. */
export function spsa(landscape: Landscape, start: readonly number[], random: Random): void {
  let point = start;
  let steepest = 0;
  for (let round = 1; !landscape.spent(); round++) {
    // Gains fall as round^(−5/8) and round^(−1/8): near the usual exponents, and square roots are exact everywhere.
    const eighthRoot = Math.sqrt(Math.sqrt(Math.sqrt(round)));
    const probe = FIRST_PROBE / eighthRoot;
    const signs = point.map(() => (random() < 0.5 ? -1 : 1));
    const ahead = landscape.value(addScaled(point, probe, signs));
    if (landscape.spent()) return;
    const slope = (ahead - landscape.value(addScaled(point, -probe, signs))) / (2 * probe);
    steepest = Math.max(Math.abs(slope), 0.9 * steepest);
    if (steepest)
      point = addScaled(point, (-2 * FIRST_STEP * slope) / (steepest * Math.sqrt(round) * eighthRoot), signs);
  }
}

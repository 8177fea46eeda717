import { addScaled, dot, norm } from "../vectors";
import type { Landscape } from "./landscape";

const MEMORY = 8;
// Angles wrap around, so a long step lands on an unrelated part of the landscape.
const LONGEST_STEP = 0.6;

interface Curvature {
  readonly step: readonly number[];
  readonly slopeChange: readonly number[];
}

/** The two-loop recursion: the inverse Hessian that the history implies, times the slopes. */
function newtonStep(slopes: readonly number[], history: readonly Curvature[]): number[] {
  let direction = [...slopes];
  const shares = history.map(() => 0);
  for (let at = history.length - 1; at >= 0; at--) {
    const { step, slopeChange } = history[at];
    shares[at] = dot(step, direction) / dot(step, slopeChange);
    direction = addScaled(direction, -shares[at], slopeChange);
  }
  const last = history.at(-1);
  const scale = last ? dot(last.step, last.slopeChange) / dot(last.slopeChange, last.slopeChange) : 0.2 / norm(slopes);
  direction = direction.map((part) => part * scale);
  history.forEach(({ step, slopeChange }, at) => {
    direction = addScaled(direction, shares[at] - dot(slopeChange, direction) / dot(step, slopeChange), step);
  });
  return direction;
}

/** Limited-memory BFGS with a backtracking line search. */
export function lbfgs(landscape: Landscape, start: readonly number[]): void {
  let point = start;
  let here = landscape.gradient(point);
  let history: Curvature[] = [];
  while (!landscape.spent() && norm(here.slopes) > 1e-6) {
    const direction = newtonStep(here.slopes, history);
    for (let length = Math.min(1, LONGEST_STEP / norm(direction)); ; length *= 0.4) {
      if (landscape.spent() || length * norm(direction) < 1e-7) return;
      const next = addScaled(point, -length, direction);
      const there = landscape.gradient(next);
      if (there.value > here.value - 1e-4 * length * dot(here.slopes, direction)) continue;
      const learnt = { step: addScaled(next, -1, point), slopeChange: addScaled(there.slopes, -1, here.slopes) };
      history = dot(learnt.step, learnt.slopeChange) > 1e-14 ? [...history.slice(1 - MEMORY), learnt] : [];
      [point, here] = [next, there];
      break;
    }
  }
}

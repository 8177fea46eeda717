// Math.sin and Math.cos differ in their last bits between engines, and tuning angles would magnify that into different
// samples. These use only +, −, × and ÷, which are the same everywhere. kernel/x-mixer.ts repeats `sinCos` step for step.

const STEPS = 1024;
const STEPS_PER_RADIAN = 162.97466172610083;
// 2π / STEPS in two parts. The first has few bits, so its multiples are exact.
const STEP_HIGH = 3294199 / 536870912;
const STEP_LOW = -6.364089045025144e-10;
// Adding and removing this rounds to a whole number.
const ROUNDER = 6755399441055744;

function series(x: number, firstPower: 0 | 1): number {
  let sum = 1;
  for (let power = firstPower + 24; power > firstPower; power -= 2) sum = 1 - (sum * x * x) / (power * (power - 1));
  return firstPower ? x * sum : sum;
}

/** Cosine and sine of each step around the circle, in turn. */
export const TURN_TABLE = new Float64Array(2 * STEPS);
for (let step = 0; step < STEPS / 4; step++) {
  const angle = step * STEP_HIGH + step * STEP_LOW;
  let [cos, sin] = [series(angle, 0), series(angle, 1)];
  for (let at = step; at < STEPS; at += STEPS / 4, [cos, sin] = [-sin, cos]) TURN_TABLE.set([cos, sin], 2 * at);
}

/** Writes the cosine to `out[0]` and the sine to `out[1]`. */
export function sinCos(angle: number, out: Float64Array): void {
  const steps = angle * STEPS_PER_RADIAN + ROUNDER - ROUNDER;
  const rest = angle - steps * STEP_HIGH - steps * STEP_LOW;
  const square = rest * rest;
  const cos = 1 + square * (square * (1 / 24) - 0.5);
  const sin = rest * (1 + square * (square * (1 / 120) - 1 / 6));
  const at = 2 * (steps & (STEPS - 1));
  out[0] = TURN_TABLE[at] * cos - TURN_TABLE[at + 1] * sin;
  out[1] = TURN_TABLE[at + 1] * cos + TURN_TABLE[at] * sin;
}

/** The angle in [0, π/2] whose squared sine is to its squared cosine as `set` is to `clear`. */
export function angleOfOdds(set: number, clear: number): number {
  const [sin, cos] = [Math.sqrt(set / (set + clear)), Math.sqrt(clear / (set + clear))];
  const turn = new Float64Array(2);
  let angle = Math.PI / 4;
  // Each step adds the sine of the error, which cubes it.
  for (let step = 0; step < 5; step++) {
    sinCos(angle, turn);
    angle += sin * turn[0] - cos * turn[1];
  }
  return angle;
}

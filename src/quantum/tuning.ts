import { cobyla } from "./optimizers/cobyla";
import type { Landscape } from "./optimizers/landscape";
import { lbfgs } from "./optimizers/lbfgs";
import { spsa } from "./optimizers/spsa";
import type { Random } from "./random";
import type { Angles } from "./register";
import { type Objective, type Simulator, valueOf } from "./simulator";

interface Tuning {
  readonly optimizer: "l-bfgs" | "cobyla" | "spsa" | "grid";
  readonly depth: number;
  /** A gradient with its value counts as three. */
  readonly evaluations: number;
  /** The gammas are those of the simulator's phase divided by this. */
  readonly scale: number;
  /** The mixer is the aligned one, whose eigenvalues are half as far apart as an X or XY mixer's. */
  readonly aligned: boolean;
  /** Tuned on an earlier problem, and used where they do better than the usual ramp. */
  readonly carried: Angles | null;
  readonly random: Random;
  readonly shouldStop: () => boolean;
}

const GRADIENT_COST = 3;

// For a phase whose spread is 1 for each group. Chosen on the books of bench/quantum-tuning.ts.
const [LAST_GAMMA, FIRST_BETA] = [1, -0.4];

/** A coarse annealing schedule: gammas rise, and betas shrink from below 0. */
function ramp({ depth, aligned }: Tuning, gammaFactor = 1, betaFactor = 1): number[] {
  const layers = Array.from({ length: depth }, (_, layer) => layer);
  return [
    ...layers.map((layer) => (LAST_GAMMA * gammaFactor * (layer + 1)) / depth),
    ...layers.map((layer) => (FIRST_BETA * (aligned ? 2 : 1) * betaFactor * (depth - layer)) / depth),
  ];
}

function grid(landscape: Landscape, tuning: Tuning, points: number): void {
  const side = Math.floor(Math.sqrt(points));
  for (let cell = 0; cell < side * side && !landscape.spent(); cell++) {
    landscape.value(ramp(tuning, (2.5 * (Math.floor(cell / side) + 0.5)) / side, (2.5 * ((cell % side) + 0.5)) / side));
  }
}

export const overScale = ({ gammas, betas }: Angles, scale: number): Angles => ({
  gammas: gammas.map((gamma) => gamma / scale),
  betas,
});

/** The best angles that the optimiser saw within its evaluations. */
export function tuneAngles(
  simulator: Simulator,
  objective: Objective,
  tuning: Tuning,
): { angles: Angles; evaluations: number } {
  const { optimizer, depth, carried, scale } = tuning;
  const anglesAt = (point: readonly number[]): Angles => ({ gammas: point.slice(0, depth), betas: point.slice(depth) });
  let best: { point: readonly number[]; value: number } = { point: ramp(tuning), value: Infinity };
  let evaluations = 0;
  const note = (point: readonly number[], value: number, cost: number): number => {
    evaluations += cost;
    if (value < best.value) best = { point, value };
    return value;
  };
  const nextCost = optimizer === "l-bfgs" ? GRADIENT_COST : 1;
  const landscape: Landscape = {
    value: (point) => note(point, valueOf(objective, simulator.probabilities(overScale(anglesAt(point), scale))), 1),
    gradient(point) {
      const { value, slopes } = simulator.gradient(overScale(anglesAt(point), scale), objective);
      note(point, value, GRADIENT_COST);
      return { value, slopes: slopes.map((slope, at) => (at < depth ? slope / scale : slope)) };
    },
    spent: () => evaluations + nextCost > tuning.evaluations || tuning.shouldStop(),
  };

  if (carried) landscape.value([...carried.gammas, ...carried.betas]);
  if (!landscape.spent()) landscape.value(ramp(tuning));
  if (!landscape.spent()) {
    if (optimizer === "l-bfgs") lbfgs(landscape, best.point);
    else if (optimizer === "cobyla") cobyla(landscape, best.point);
    else if (optimizer === "spsa") spsa(landscape, best.point, tuning.random);
    else grid(landscape, tuning, tuning.evaluations - evaluations);
  }
  return { angles: anglesAt(best.point), evaluations };
}

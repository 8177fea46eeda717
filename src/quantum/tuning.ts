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
  /** Tuned on an earlier problem, and used where they do better than the usual ramp. */
  readonly carried: Angles | null;
  readonly random: Random;
  readonly shouldStop: () => boolean;
}

const GRADIENT_COST = 3;

/** A coarse annealing schedule for a phase of unit standard deviation: gammas rise, and betas shrink from below 0. */
function ramp(depth: number, gammaScale = 1, betaScale = 1): number[] {
  const layers = Array.from({ length: depth }, (_, layer) => layer);
  return [
    ...layers.map((layer) => (0.9 * gammaScale * (layer + 1)) / depth),
    ...layers.map((layer) => (-0.45 * betaScale * (depth - layer)) / depth),
  ];
}

function grid(landscape: Landscape, depth: number, points: number): void {
  const side = Math.floor(Math.sqrt(points));
  for (let cell = 0; cell < side * side && !landscape.spent(); cell++) {
    landscape.value(ramp(depth, (2.5 * (Math.floor(cell / side) + 0.5)) / side, (2.5 * ((cell % side) + 0.5)) / side));
  }
}

/** The best angles that the optimiser saw within its evaluations. */
export function tuneAngles(
  simulator: Simulator,
  objective: Objective,
  tuning: Tuning,
): { angles: Angles; evaluations: number } {
  const { optimizer, depth, carried } = tuning;
  const anglesAt = (point: readonly number[]): Angles => ({ gammas: point.slice(0, depth), betas: point.slice(depth) });
  let best: { point: readonly number[]; value: number } = { point: ramp(depth), value: Infinity };
  let evaluations = 0;
  const note = (point: readonly number[], value: number, cost: number): number => {
    evaluations += cost;
    if (value < best.value) best = { point, value };
    return value;
  };
  const nextCost = optimizer === "l-bfgs" ? GRADIENT_COST : 1;
  const landscape: Landscape = {
    value: (point) => note(point, valueOf(objective, simulator.probabilities(anglesAt(point))), 1),
    gradient(point) {
      const found = simulator.gradient(anglesAt(point), objective);
      note(point, found.value, GRADIENT_COST);
      return found;
    },
    spent: () => evaluations + nextCost > tuning.evaluations || tuning.shouldStop(),
  };

  if (carried) landscape.value([...carried.gammas, ...carried.betas]);
  if (!landscape.spent()) landscape.value(ramp(depth));
  if (!landscape.spent()) {
    if (optimizer === "l-bfgs") lbfgs(landscape, best.point);
    else if (optimizer === "cobyla") cobyla(landscape, best.point);
    else if (optimizer === "spsa") spsa(landscape, best.point, tuning.random);
    else grid(landscape, depth, tuning.evaluations - evaluations);
  }
  return { angles: anglesAt(best.point), evaluations };
}

import { addScaled, dot, norm } from "../vectors";
import type { Landscape } from "./landscape";

const FIRST_RADIUS = 0.25;
const LAST_RADIUS = 1e-6;

/** Vectors `dual` with dual[i] · edges[j] = 1 where i = j and 0 elsewhere, by Gauss-Jordan elimination. */
function dualsOf(edges: readonly (readonly number[])[]): number[][] {
  const size = edges.length;
  const rows = edges.map((_, row) => [
    ...edges.map((edge) => edge[row]),
    ...edges.map((_, column) => Number(row === column)),
  ]);
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column; row < size; row++)
      if (Math.abs(rows[row][column]) > Math.abs(rows[pivot][column])) pivot = row;
    const unit = rows[pivot].map((entry, _, row) => entry / row[column]);
    rows[pivot] = rows[column];
    for (let row = 0; row < size; row++)
      rows[row] = row === column ? unit : addScaled(rows[row], -rows[row][column], unit);
  }
  return rows.map((row) => row.slice(size));
}

const indexOfLargest = (values: readonly number[]): number => values.indexOf(Math.max(...values));

/**
 * Powell's COBYLA, without the constraints that angles do not have: a linear model through a simplex, a step down it
 * to the edge of a trust region, and a smaller region once a well-shaped simplex stops predicting well.
 */
export function cobyla(landscape: Landscape, start: readonly number[]): void {
  const visit = (point: readonly number[]): { point: readonly number[]; value: number } => ({
    point,
    value: landscape.value(point),
  });
  let radius = FIRST_RADIUS;
  const simplex = [visit(start)];
  while (simplex.length <= start.length && !landscape.spent()) {
    simplex.push(visit(start.map((part, axis) => (axis === simplex.length - 1 ? part + radius : part))));
  }
  for (let failed = false; !landscape.spent() && radius > LAST_RADIUS;) {
    const [best, ...others] = simplex.sort((a, b) => a.value - b.value);
    const edges = others.map(({ point }) => addScaled(point, -1, best.point));
    const duals = dualsOf(edges);
    const slopes = duals.reduce(
      (sum, dual, at) => addScaled(sum, others[at].value - best.value, dual),
      start.map(() => 0),
    );
    const [lengths, flatness] = [edges.map(norm), duals.map(norm)];
    const tooLong = Math.max(...lengths) > 2.1 * radius;
    if (failed && (tooLong || Math.max(...flatness) > 4 / radius)) {
      const worst = indexOfLargest(tooLong ? lengths : flatness);
      const downhill = dot(slopes, duals[worst]) > 0 ? -1 : 1;
      simplex[worst + 1] = visit(addScaled(best.point, (downhill * radius) / 2 / flatness[worst], duals[worst]));
      failed = false;
    } else if (failed) {
      radius /= 2;
      failed = false;
    } else {
      if (!(norm(slopes) > 0)) return;
      const step = slopes.map((slope) => (-radius * slope) / norm(slopes));
      const trial = visit(addScaled(best.point, 1, step));
      // The vertex that makes way leaves the fullest simplex, with distant ones going first.
      const merits = duals.map(
        (dual, at) => Math.abs(dot(dual, step)) * Math.max(1, (lengths[at] * lengths[at]) / (radius * radius)),
      );
      if (trial.value < best.value || Math.max(...merits) > 1) simplex[indexOfLargest(merits) + 1] = trial;
      failed = best.value - trial.value < 0.1 * radius * norm(slopes);
    }
  }
}

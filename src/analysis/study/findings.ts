import { formatPercent, formatQuantity } from "../../tables/wording";
import { OPTIMAL_GAP } from "../../search/result";
import { METHOD_LABELS, type StudyResult, type StudyRow } from "./result";

type Measured = Pick<StudyResult, "start" | "methods" | "ablation" | "reference">;

const START_NAMES = {
  greedy: "the greedy allocation",
  "first-incumbent": "HiGHS's first allocation",
  highs: "the reference itself",
};

/** Lower by more than either one's spread over the seeds. */
const clearlyCloser = (a: StudyRow, b: StudyRow): boolean =>
  b.gap! - a.gap! > Math.max(OPTIMAL_GAP, a.spread.gap ?? 0, b.spread.gap ?? 0);

function aboutMethods({ methods }: Measured): string[] {
  const ours = methods.find(({ method }) => method === "cr-ho-qaoa");
  if (!ours?.certified) return [];
  if (ours.feasibleRate === null) return ["The book leaves no action to choose, so nothing was sampled."];
  const peers = methods.filter((row) => row !== ours && row.certified && row.n === ours.n);
  const names = (rows: typeof peers): string => rows.map(({ method }) => METHOD_LABELS[method]).join(", ");
  const level = peers.filter((peer) => !clearlyCloser(ours, peer));
  const behind = peers.filter((peer) => clearlyCloser(ours, peer));
  const changed =
    ours.changedFeasibleRate === null ? "" : `; of the others, ${formatPercent(ours.changedFeasibleRate)} are feasible`;
  return [
    `CR-HO-QAOA ends with a gap of ${formatPercent(ours.gap!)}. ${formatPercent(ours.feasibleRate)} of its shots are feasible and ${formatPercent(ours.acceptanceRate!)} accepted.`,
    `${formatPercent(ours.unchangedRate!)} of its shots change nothing${changed}.`,
    ...(level.length ? [`As close to HiGHS or closer, within the spread over seeds: ${names(level)}.`] : []),
    ...(behind.length ? [`Further from HiGHS: ${names(behind)}.`] : []),
  ];
}

/** The share of the same neighbourhoods in which each sampler drew the exact optimum. A loss is said as plainly as a win. */
function aboutOptimum({ methods }: Measured): string[] {
  const ours = methods.find(({ method }) => method === "cr-ho-qaoa");
  if (!ours || ours.optimumRate === null) return [];
  const peers = methods.filter((row) => row !== ours && row.n === ours.n && row.optimumRate !== null);
  const rateOf = ({ optimumRate }: StudyRow): number => Math.round(100 * optimumRate!);
  const sentence = (opening: string, rows: typeof peers): string[] =>
    rows.length ? [`${opening}: ${rows.map((row) => `${METHOD_LABELS[row.method]} ${rateOf(row)}%`).join(", ")}.`] : [];
  return [
    `At N = ${ours.n}, CR-HO-QAOA samples the exact optimum in ${rateOf(ours)}% of the neighbourhoods around the start that hold a saving.`,
    ...sentence(
      "As often or more often",
      peers.filter((row) => rateOf(row) >= rateOf(ours)),
    ),
    ...sentence(
      "Less often",
      peers.filter((row) => rateOf(row) < rateOf(ours)),
    ),
    `Each sampler evaluates the true cost ${formatQuantity(Math.round(ours.costEvaluations!))} times in a neighbourhood. Tuning CR-HO-QAOA's angles takes ${formatQuantity(Math.round(ours.evaluations!))} runs of its circuit on top, each for the exact mean energy of the Hamiltonian.`,
  ];
}

function aboutSizes({ methods }: Measured): string[] {
  const size = methods.find(({ method }) => method === "cr-ho-qaoa")?.n;
  return methods
    .filter(({ n }) => size && n !== null && n !== size)
    .map(
      ({ method, n }) =>
        `${METHOD_LABELS[method]} cannot be simulated at N = ${size}. It ran at N = ${n}, so its figures do not compare with the others'.`,
    );
}

function aboutAblation({ ablation }: Measured): string[] {
  const chosen = ablation.find((row) => row.chosen);
  if (!chosen) return [];
  const helped = ablation.filter((row) =>
    ablation.some((qubo) => qubo.n === row.n && qubo.k === 2 && clearlyCloser(row, qubo)),
  );
  return [
    helped.length
      ? `A higher order narrows the gap of K = 2 at ${helped.map(({ n, k }) => `N = ${n}, K = ${k}`).join("; ")}.`
      : "A higher order does not narrow the gap of K = 2 at any N.",
    `With evaluations and gates charged for, the best setting is N = ${chosen.n}, K = ${chosen.k}.`,
  ];
}

export function findingsOf(study: Measured): string[] {
  const { start, reference } = study;
  if (!start)
    return [
      "No certified allocation was found, so the samplers have nothing to start from. Optimizing the book says why.",
    ];
  const proof =
    reference.gap === null
      ? "has no proven bound"
      : reference.gap <= OPTIMAL_GAP
        ? "is proven optimal"
        : `is proven to be within ${formatPercent(reference.gap)} of the optimum`;
  return [
    `Gaps are to the HiGHS allocation, which ${proof}. Every sampler starts from ${START_NAMES[start.source]}, with a gap of ${formatPercent(start.gap)}.`,
    ...aboutOptimum(study),
    ...aboutMethods(study),
    ...aboutSizes(study),
    ...aboutAblation(study),
    "The circuits are simulated, and the actions that every sampler chooses among are built classically. No quantum advantage is claimed.",
  ];
}

import { formatPercent } from "../../tables/wording";
import { OPTIMAL_GAP } from "../../search/result";
import { METHOD_LABELS, SAMPLING_METHODS, type StudyResult, type StudyRow } from "./result";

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
  const peers = methods.filter(
    (row) => row !== ours && row.certified && SAMPLING_METHODS.some((method) => method === row.method),
  );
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
    ...aboutMethods(study),
    ...aboutAblation(study),
    "The circuits are simulated, and the actions that every sampler chooses among are built classically. No quantum advantage is claimed.",
  ];
}

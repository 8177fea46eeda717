/** The whole study on each book, with the default options, on one thread. */
import loadHighs from "highs";
import { METHOD_LABELS, type StudyResult } from "../src/analysis/study/result";
import { runStudy } from "../src/analysis/study/study";
import type { Measurement } from "./measurement";
import { percent } from "./own-run";
import { onBooks } from "./quantum-grading";

const BOOKS = ["one-csa", "small", "vm-only", "external-simm", "hybrid", "higher-order", "substitution-stress"];
/** CR-HO-QAOA's row in the paper's Table 9. Its books are unpublished, so these are only floors to stay above. */
const PAPER = { feasible: 0.843, accepted: 0.689, gap: 0.034 };

function quality(name: string, { methods, ablation, warmStarts, start, reference }: StudyResult): Measurement[] {
  const ours = methods.find(({ method }) => method === "cr-ho-qaoa")!;
  const peers = methods.filter((row) => row !== ours && row.unchangedRate !== null);
  const brief = ({ gap, feasibleRate }: { gap: number | null; feasibleRate: number | null }): string =>
    `${percent(gap)}, ${percent(feasibleRate)}`;
  // Changing nothing is always feasible and accepted, so the shots that change something must beat the figures too.
  const rate = (what: string, all: number, changed: number, least: number): Measurement => ({
    name: `${name}: ${what}`,
    measured: `${percent(all)}; ${percent(changed)} of the shots that change something`,
    target: { text: `both above ${percent(least)}`, met: Math.min(all, changed) > least },
  });
  return [
    rate("feasible", ours.feasibleRate!, ours.changedFeasibleRate!, PAPER.feasible),
    rate("accepted", ours.acceptanceRate!, ours.changedAcceptanceRate!, PAPER.accepted),
    {
      name: `${name}: gap to HiGHS`,
      measured: `${percent(ours.gap)} ± ${percent(ours.spread.gap)}, from ${percent(start!.gap)} (${start!.source}); HiGHS's own gap is ${percent(reference.gap)}`,
      target: { text: `below ${percent(PAPER.gap)}`, met: ours.gap! < PAPER.gap },
    },
    {
      name: `${name}: shots unchanged, cheaper`,
      measured: `${percent(ours.unchangedRate)}, ${percent(ours.improvedRate)}`,
    },
    {
      name: `${name}: gap, feasible of peers`,
      measured: peers.map((row) => `${METHOD_LABELS[row.method]} ${brief(row)}`).join("; "),
    },
    {
      name: `${name}: gap, feasible at N = 16`,
      measured: ablation
        .filter(({ n }) => n === 16)
        .map((row) => `K = ${row.k} ${brief(row)}`)
        .join("; "),
    },
    {
      name: `${name}: gap, feasible by warm start`,
      measured: warmStarts.map((row) => `${row.warmStart} ${brief(row)}`).join("; "),
    },
  ];
}

export async function run(): Promise<Measurement[]> {
  const highs = await loadHighs();
  return onBooks(BOOKS, async (name, book) => {
    const study = await runStudy(book, {}, { loadHighs: async () => highs, cores: 1 });
    const target = name === "one-csa" ? { text: "under 60 s", met: study.seconds < 60 } : undefined;
    return [
      { name: `${name}: the whole study`, measured: `${study.seconds.toFixed(1)} s`, target },
      ...quality(name, study),
    ];
  });
}

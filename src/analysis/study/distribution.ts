import { statisticsOf } from "../../quantum/vectors";
import { formatMoney } from "../../tables/wording";
import { type DistributionBin, SAMPLING_METHODS, type SamplingMethod } from "./result";
import type { Trial } from "./trial";

type Shots = Trial["firstSamples"];

const BANDS = 4;

/** Equal bands of cost change on either side of "No change", then the rejected shots. */
export function distributionOf(shotsOf: (method: SamplingMethod) => Shots): DistributionBin[] {
  const all = SAMPLING_METHODS.flatMap(shotsOf);
  if (!all.length) return [];
  const { min, max } = statisticsOf([0, ...all.map(({ costChange }) => costChange ?? 0)]);
  const bands = (end: number): string[] =>
    Array.from(
      { length: BANDS },
      (_, band) => `${end < 0 ? "Saves" : "Costs"} up to ${formatMoney((Math.abs(end) * (band + 1)) / BANDS)}`,
    );
  const [savings, costs] = [min < 0 ? bands(min) : [], bands(max)];
  const labelOf = ({ unchanged, costChange }: Shots[number]): string => {
    if (costChange === null) return "Rejected";
    if (unchanged) return "No change";
    const [labels, end] = costChange < 0 ? [savings, min] : [costs, max];
    return labels[Math.max(0, Math.ceil((BANDS * costChange) / (end || 1)) - 1)];
  };
  const share = (shots: Shots, label: string): number =>
    shots.reduce((sum, entry) => (labelOf(entry) === label ? sum + entry.shots : sum), 0) /
    (shots.reduce((sum, entry) => sum + entry.shots, 0) || 1);
  const dearer = all.some(({ unchanged, costChange }) => !unchanged && costChange !== null && costChange >= 0);
  return [...new Set([...savings.toReversed(), "No change", ...(dearer ? costs : []), "Rejected"])].map((label) => ({
    label,
    shares: Object.fromEntries(
      SAMPLING_METHODS.map((method) => [method, share(shotsOf(method), label)]),
    ) as DistributionBin["shares"],
  }));
}

/** The search on generated books, each made hard in another way. */
import type { RunOptions } from "../src/search/options";
import type { BookRecipe } from "./generate";
import type { Measurement } from "./measurement";
import { type OwnRun, ownRun, percent, seconds } from "./own-run";
import { writeGenerated } from "./scratch";

const DESK = { positions: 500, agreements: 25, timeLimit: 15, mostGap: 0.03 };
const BANK = { positions: 3000, agreements: 200, timeLimit: 60, mostGap: 0.15 };
const KINDS: Record<string, Partial<BookRecipe>> = {
  ordinary: {},
  "nothing posted": { posted: false },
  "scarce inventory": { scarce: true },
  "large lots": { largeLots: true },
  "tight limits": { tightLimits: true },
  "all four": { posted: false, scarce: true, largeLots: true, tightLimits: true },
};

const runOn = (recipe: Partial<BookRecipe>, options: Partial<RunOptions>): OwnRun =>
  ownRun(writeGenerated({ seed: 11, ...DESK, ...recipe }), options);

function measure(kind: string, { positions, agreements, timeLimit, mostGap }: typeof DESK): Measurement {
  const { status, gap, seconds: time } = runOn({ ...KINDS[kind], positions, agreements }, { timeLimit });
  return {
    name: `${positions} positions, ${kind}`,
    measured: `${status}, gap ${percent(gap)}, in ${seconds(time)}`,
    target: {
      text: `a gap of ${percent(mostGap)}, and ${timeLimit} s kept to 10%`,
      met: gap !== null && gap <= mostGap && time <= 1.1 * timeLimit,
    },
  };
}

export async function run(): Promise<Measurement[]> {
  const kinds = [...Object.keys(KINDS).map((kind) => measure(kind, DESK)), measure("tight limits", BANK)];
  const [lots, cents] = [false, true].map(
    (cashInCents) => runOn({ cashInCents }, { gap: 0.02, frontierPoints: 0 }).seconds,
  );
  const measured = `${seconds(cents)}; in round lots ${seconds(lots)}`;
  return [
    ...kinds,
    { name: "cash in cents, to a gap of 2%", measured, target: { text: "within 25%", met: cents <= 1.25 * lots } },
  ];
}

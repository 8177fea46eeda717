/** The search on the books in ../shared, beside HiGHS on the textbook model. */
import { formatMoney } from "../src/tables/wording";
import { sharedPath } from "../test/support/shared";
import { type Measurement, median } from "./measurement";
import { type OwnRun, ownRun, percent, seconds, secondsTo, secondsToGap } from "./own-run";
import { textbook } from "./textbook";

/** From the README of those books. */
const BEST_KNOWN = { small: 36_841.51, desk: 556_125.29, bank: 5_204_645.66 };

const runOn = (name: string, timeLimit: number): OwnRun => ownRun(sharedPath("books", name), { timeLimit });
const outcome = (run: OwnRun): string =>
  `${formatMoney(run.cost)}, gap ${percent(run.gap)}, in ${seconds(run.seconds)}`;

const reached = (name: string, time: number, limit: number): Measurement => ({
  name,
  measured: seconds(time),
  target: { text: `${limit} s`, met: time <= limit },
});

const ending = (book: string, run: OwnRun, limit: number, peer = ""): Measurement => ({
  name: `\`${book}\`: with a limit of ${limit} s`,
  measured: outcome(run) + peer,
  target: { text: "the limit kept to 10%", met: run.seconds <= 1.1 * limit },
});

async function small(): Promise<Measurement[]> {
  const [own, peer] = [runOn("small", 10), await textbook(sharedPath("books", "small"), { time_limit: 10 })];
  return [
    reached("`small`: within 0.2% of the best known cost", secondsTo(own, 1.002 * BEST_KNOWN.small), 10),
    ending("small", own, 10, `; textbook HiGHS ${formatMoney(peer.cost)}`),
  ];
}

async function desk(): Promise<Measurement[]> {
  const [own, peer] = [
    runOn("desk", 60),
    await textbook(sharedPath("books", "desk"), { time_limit: 600, mip_max_improving_sols: 1 }),
  ];
  // So short a time is at the mercy of the machine's other work, so it is the median of five fresh processes.
  const early = [own, ...Array.from({ length: 4 }, () => runOn("desk", 5))];
  const times = early.map((run) => secondsTo(run, peer.cost));
  const toPeer = median(times);
  return [
    {
      name: "`desk`: textbook HiGHS's first cost",
      measured: `${toPeer.toFixed(2)} s (${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)}); textbook HiGHS ${seconds(peer.seconds)} for ${formatMoney(peer.cost)} (${peer.columns} columns)`,
      target: { text: "a tenth of its time", met: toPeer <= peer.seconds / 10 },
    },
    reached("`desk`: under the best known cost", secondsTo(own, BEST_KNOWN.desk - 0.01), 20),
    reached("`desk`: a proven gap of 1%", secondsToGap(own, 0.01), 60),
    ending("desk", own, 60),
  ];
}

function bank(): Measurement[] {
  const own = runOn("bank", 60);
  return [
    reached("`bank`: certified", secondsTo(own, Infinity), 20),
    reached(
      "`bank`: under the best known cost, with a proven gap of 2%",
      secondsToGap(own, 0.02, BEST_KNOWN.bank - 0.01),
      60,
    ),
    ending("bank", own, 60),
    {
      name: "`bank`: peak memory",
      measured: `${Math.round(own.megabytes)} MB`,
      target: { text: "1 GB", met: own.megabytes <= 1000 },
    },
  ];
}

export async function run(): Promise<Measurement[]> {
  return [...(await small()), ...(await desk()), ...bank()];
}

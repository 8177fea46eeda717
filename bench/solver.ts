/** The search on the books in ../shared, beside HiGHS on the textbook model. */
import loadHighs from "highs";
import { costModelOf } from "../src/book/cost-model";
import { valueBook } from "../src/book/valuation";
import { loadBook } from "../src/hosts/files/open";
import { formulate, wholeBook } from "../src/master/formulation";
import { toModelData } from "../src/master/program";
import { formatMoney } from "../src/tables/wording";
import { sharedPath } from "../test/support/shared";
import type { Measurement } from "./measurement";
import { type OwnRun, ownRun, percent, seconds, secondsTo } from "./own-run";

/** From the README of those books. */
const BEST_KNOWN = { small: 36_841.51, desk: 556_125.29, bank: 5_204_645.66 };

/** HiGHS with its own defaults on every line, in whole lots. */
async function textbook(
  name: string,
  limits: Record<string, number>,
): Promise<{ cost: number; seconds: number; columns: number }> {
  const model = costModelOf(valueBook(loadBook(sharedPath("books", name)).book));
  const { program } = formulate(model, wholeBook(model, 0));
  return (await loadHighs()).withModel((solver) => {
    solver.options.set({ output_flag: false, ...limits });
    solver.passModel(toModelData(program));
    solver.run();
    return { cost: solver.getObjectiveValue(), seconds: solver.getRunTime(), columns: program.columns.length };
  });
}

const runOn = (name: string, timeLimit: number): OwnRun => ownRun(sharedPath("books", name), { timeLimit });
const outcome = (run: OwnRun): string =>
  `${formatMoney(run.cost)}, gap ${percent(run.gap)}, in ${seconds(run.seconds)}`;
const endsWith = (run: OwnRun, limit: number, gap: number): boolean =>
  run.gap !== null && run.gap <= gap && run.seconds <= limit;

async function small(): Promise<Measurement[]> {
  const [own, peer] = [runOn("small", 10), await textbook("small", { time_limit: 10 })];
  const time = secondsTo(own, 1.002 * BEST_KNOWN.small);
  return [
    {
      name: "`small`: within 0.2% of the best known cost",
      measured: seconds(time),
      target: { text: "10 s", met: time <= 10 },
    },
    { name: "`small`: a limit of 10 s", measured: `${outcome(own)}; textbook HiGHS ${formatMoney(peer.cost)}` },
  ];
}

async function desk(): Promise<Measurement[]> {
  const [own, peer] = [runOn("desk", 60), await textbook("desk", { time_limit: 600, mip_max_improving_sols: 1 })];
  const [toPeer, toKnown] = [secondsTo(own, peer.cost), secondsTo(own, BEST_KNOWN.desk - 0.01)];
  return [
    {
      name: "`desk`: textbook HiGHS's first cost",
      measured: `${seconds(toPeer)}; textbook HiGHS ${seconds(peer.seconds)} for ${formatMoney(peer.cost)} (${peer.columns} columns)`,
      target: { text: "a tenth of its time", met: toPeer <= peer.seconds / 10 },
    },
    {
      name: "`desk`: under the best known cost",
      measured: seconds(toKnown),
      target: { text: "20 s", met: toKnown <= 20 },
    },
    {
      name: "`desk`: a limit of 60 s",
      measured: outcome(own),
      target: { text: "gap 1% in 60 s", met: endsWith(own, 60, 0.01) },
    },
  ];
}

function bank(): Measurement[] {
  const own = runOn("bank", 60);
  const [first, toKnown] = [secondsTo(own, Infinity), secondsTo(own, BEST_KNOWN.bank - 0.01)];
  return [
    { name: "`bank`: certified", measured: seconds(first), target: { text: "20 s", met: first <= 20 } },
    {
      name: "`bank`: under the best known cost",
      measured: seconds(toKnown),
      target: { text: "60 s", met: toKnown <= 60 },
    },
    {
      name: "`bank`: a limit of 60 s",
      measured: outcome(own),
      target: { text: "gap 2% in 60 s", met: endsWith(own, 60, 0.02) },
    },
    {
      name: "`bank`: peak memory",
      measured: `${Math.round(own.megabytes)} MB`,
      target: { text: "1 GB", met: own.megabytes <= 1000 },
    },
  ];
}

function capped(): Measurement[] {
  return [100, 50].map((maxTickets) => {
    const own = ownRun(sharedPath("books", "desk"), { timeLimit: 20, maxTickets });
    const met = own.status === "certified" && own.tickets <= maxTickets;
    return {
      name: `\`desk\`: at most ${maxTickets} tickets`,
      measured: outcome(own),
      target: { text: "certified", met },
    };
  });
}

export async function run(): Promise<Measurement[]> {
  return [...(await small()), ...(await desk()), ...capped(), ...bank()];
}

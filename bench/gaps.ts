/** Cost and proven gap at a time limit, beside the last release and, on the smaller books, HiGHS on the textbook model. */
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import Papa from "papaparse";
import { gapOf } from "../src/search/result";
import { formatMoney } from "../src/tables/wording";
import { Missing, sharedPath } from "../test/support/shared";
import { type Measurement, skipped } from "./measurement";
import { type OwnRun, ownRun, percent, seconds, secondsTo, secondsToGap } from "./own-run";
import { releaseFolder } from "./release";
import { scratchFolder, writeGenerated } from "./scratch";
import { textbook } from "./textbook";

interface Case {
  readonly name: string;
  readonly book: () => string;
  readonly timeLimit: number;
  readonly maxTickets?: number;
  readonly mostGap: number;
  /** What else the run must reach. */
  readonly also?: { readonly text: string; readonly met: (own: OwnRun, release: OwnRun) => boolean };
  readonly withTextbook?: true;
}

const reference = (name: string) => (): string => sharedPath("books", name);
const CHEAPER: Case["also"] = { text: "cheaper than the release", met: (own, release) => own.cost < release.cost };

function copyOfDesk(): string {
  const folder = scratchFolder();
  cpSync(sharedPath("books", "desk"), folder, { recursive: true });
  return folder;
}

function deskOverOneDay(): string {
  const folder = copyOfDesk();
  appendFileSync(path.join(folder, "Settings.csv"), "Horizon Days,1\n");
  return folder;
}

const HARD = { posted: false, scarce: true, largeLots: true, tightLimits: true };

const CASES: readonly Case[] = [
  {
    name: "`desk`, 50 tickets",
    book: reference("desk"),
    timeLimit: 30,
    maxTickets: 50,
    mostGap: 0.05,
    also: { text: "under 872,000", met: ({ cost }) => cost < 872_000 },
    withTextbook: true,
  },
  {
    name: "`desk`, 100 tickets",
    book: reference("desk"),
    timeLimit: 30,
    maxTickets: 100,
    mostGap: 0.025,
    also: CHEAPER,
  },
  {
    name: "`bank`, 500 tickets",
    book: reference("bank"),
    timeLimit: 60,
    maxTickets: 500,
    mostGap: 0.05,
    also: CHEAPER,
  },
  {
    name: "`small`, 10 tickets",
    book: reference("small"),
    timeLimit: 10,
    maxTickets: 10,
    mostGap: 0.01,
    withTextbook: true,
  },
  {
    name: "`small`, 20 tickets",
    book: reference("small"),
    timeLimit: 10,
    maxTickets: 20,
    mostGap: 0.01,
    withTextbook: true,
  },
  { name: "`small`", book: reference("small"), timeLimit: 10, mostGap: 0.003 },
  { name: "`desk`", book: reference("desk"), timeLimit: 30, mostGap: 0.004 },
  { name: "`desk`, over one day", book: deskOverOneDay, timeLimit: 30, mostGap: 0.025 },
  {
    name: "500 × 25, 60 tickets",
    book: () => writeGenerated({ seed: 29, positions: 500, agreements: 25 }),
    timeLimit: 30,
    maxTickets: 60,
    mostGap: 0.05,
    also: CHEAPER,
  },
  {
    name: "3,000 × 200, hard in all four ways",
    book: () => writeGenerated({ seed: 11, positions: 3000, agreements: 200, ...HARD }),
    timeLimit: 60,
    mostGap: 0.04,
  },
  {
    name: "20,000 × 600",
    book: () => writeGenerated({ seed: 11, positions: 20_000, agreements: 600 }),
    timeLimit: 60,
    mostGap: 0.015,
    also: { text: "1.5 GB", met: ({ megabytes }) => megabytes <= 1500 },
  },
];

const outcome = (run: OwnRun): string =>
  `${run.status === "certified" ? formatMoney(run.cost) : run.status}, gap ${percent(run.gap)}, first certified in ${seconds(secondsTo(run, Infinity))}, ended in ${seconds(run.seconds)}, ${Math.round(run.megabytes)} MB`;

async function measure({ name, book, timeLimit, maxTickets, mostGap, also, withTextbook }: Case): Promise<Measurement> {
  const folder = book();
  const [own, release] = [undefined, path.join(releaseFolder(), "dist")].map((dist) =>
    ownRun(folder, { timeLimit, maxTickets }, dist),
  );
  const peer = withTextbook && (await textbook(folder, { time_limit: timeLimit }, maxTickets));
  const peers =
    peer &&
    (peer.cost < Infinity
      ? `${formatMoney(peer.cost)}, gap ${percent(gapOf(peer.cost, peer.bound))}`
      : "no allocation");
  return {
    name: `${name}, in ${timeLimit} s`,
    measured: `${outcome(own)}. The release: ${outcome(release)}.${peers ? ` Textbook HiGHS: ${peers}.` : ""}`,
    target: {
      text: [`a gap of ${percent(mostGap)}`, also?.text, "the limit kept to 10%"].filter(Boolean).join(", "),
      met:
        own.gap !== null && own.gap <= mostGap && own.seconds <= 1.1 * timeLimit && (also?.met(own, release) ?? true),
    },
  };
}

/** `desk` with its agreements shared among eight counterparties, a cap on each issuer for each of them, and a floor of cash. */
async function pooled(): Promise<Measurement> {
  const folder = copyOfDesk();
  const rewrite = (table: string, change: (rows: Record<string, string>[]) => Record<string, string>[]): void => {
    const file = path.join(folder, `${table}.csv`);
    const rows = change(
      Papa.parse<Record<string, string>>(readFileSync(file, "utf8"), { header: true, skipEmptyLines: true }).data,
    );
    writeFileSync(file, Papa.unparse(rows, { columns: [...new Set(rows.flatMap(Object.keys))] }));
  };
  rewrite("Requirements", (rows) => rows.map((row, index) => ({ ...row, Counterparty: `Dealer ${1 + (index % 8)}` })));
  rewrite("Limits", (rows) => [
    ...rows,
    { "Group By": "Issuer", Scope: "Counterparty", "Max %": "20%" },
    { "Group By": "Asset Class", Value: "Cash", Side: "VM", "Min %": "10%" },
  ]);
  const own = ownRun(folder, { timeLimit: 30 });
  const [certified, proven] = [secondsTo(own, Infinity), secondsToGap(own, 0.02)];
  return {
    name: "`desk`, with pooled limits and floors",
    measured: `${outcome(own)}. Proven within 2% in ${seconds(proven)}.`,
    target: { text: "certified in 5 s, and within 2% in 30 s", met: certified <= 5 && proven <= 30 },
  };
}

/** CRHO_CASES, a regular expression, picks some cases by name. */
export async function run(): Promise<Measurement[]> {
  const wanted = new RegExp(process.env.CRHO_CASES ?? "");
  const steps = [...CASES.map((each) => [each.name, () => measure(each)] as const), ["pooled", pooled] as const];
  const measurements: Measurement[] = [];
  for (const [name, step] of steps.filter(([name]) => wanted.test(name))) {
    measurements.push(
      await step().catch((error) => (error instanceof Missing ? skipped(name, error.message) : Promise.reject(error))),
    );
  }
  return measurements;
}

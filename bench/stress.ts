/** Six scenarios with their headroom, by the built command, on two of the books in ../shared. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { StressReport } from "../src/report/stress-types";
import { sharedPath } from "../test/support/shared";
import type { Measurement } from "./measurement";
import { percent, seconds } from "./own-run";
import { writeStressBook } from "./stress-book";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the build's settings are plain JavaScript
const { dist }: { dist: string } = require("../webpack/common");

const SECONDS_ALLOWED = { desk: 15, bank: 120 };

function timedStress(name: string): { report: StressReport; time: number } {
  const folder = mkdtempSync(path.join(tmpdir(), "crho-stress-"));
  try {
    writeStressBook(sharedPath("books", name), folder);
    const started = performance.now();
    const command = [path.join(dist, "node", "crho.js"), "stress", folder, "--json"];
    const { stdout } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 1 << 28 });
    return { report: JSON.parse(stdout), time: (performance.now() - started) / 1000 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function measure(name: string, allowed: number): Measurement[] {
  const { report, time } = timedStress(name);
  const { scenarios } = report;
  // Without a multiple at which cover is impossible, nothing shows how near the headroom is.
  const gaps = scenarios
    .filter(({ runsOutFirst }) => runsOutFirst !== null)
    .map(({ headroom, headroomLimit }) => (headroomLimit ?? Infinity) / headroom - 1);
  const widest = Math.max(0, ...gaps);
  return [
    {
      name: `\`${name}\`: six scenarios with headroom`,
      measured: `${seconds(time)}; headroom ${scenarios.map(({ headroom }) => headroom).join(", ")}`,
      target: { text: `${allowed} s`, met: scenarios.length === 6 && time <= allowed },
    },
    {
      name: `\`${name}\`: from a headroom to a multiple that nothing covers`,
      measured: `at most ${percent(widest)}, in the ${gaps.length} that run out`,
      target: { text: "1%", met: widest <= 0.01 + 1e-9 },
    },
  ];
}

export async function run(): Promise<Measurement[]> {
  return Object.entries(SECONDS_ALLOWED).flatMap(([name, allowed]) => measure(name, allowed));
}

// A circuit that release 1.0.0 exported holds its settings and a fingerprint, but not its actions. Only that release's
// own arithmetic finds them again, to the last bit. This compiles that part of it, from its commit, into one module.
const { execSync } = require("node:child_process");
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const webpack = require("webpack");

const RELEASE = "54a6524";
const ROOT = path.join(__dirname, "..");
const BANNER = `/*! Release 1.0.0's choice of actions, compiled by scripts/freeze-export-1.js. Never edit it. */\n/* eslint-disable */`;

const ENTRY = `
import { costModelOf } from "./src/book/cost-model";
import { valueBook } from "./src/book/valuation";
import { bookUnder, resolveRunOptions } from "./src/search/options";
import { qubitRecords } from "./src/search/qaoa/describe";
import { firstNeighbourhood } from "./src/search/qaoa/inspect";
import { laddersOf } from "./src/search/qaoa/ladder";
import { plainStart } from "./src/search/qaoa/start";
import { sha256 } from "./src/tables/hash";

export function rebuildExport(highs, book, settings) {
  const options = resolveRunOptions(settings);
  const model = costModelOf(valueBook(bookUnder(book, options)));
  const start = plainStart(highs, model, Date.now() + 1000 * options.timeLimit)?.plan;
  const enumeration = start && firstNeighbourhood(model, start.allocation, options, options.seed);
  if (!enumeration) return null;
  const { blocks, actions } = enumeration.neighbourhood;
  const qubits = qubitRecords({ enumeration, ladders: laddersOf(enumeration, options.slackBits) });
  const meanings = qubits.map(({ description, costChange }) => [description, costChange]);
  const fingerprint = sha256(JSON.stringify([start.assessment.cost.total, meanings]));
  return { fingerprint, start: start.allocation, groups: blocks, actions, qubits };
}`;

const folder = mkdtempSync(path.join(os.tmpdir(), "crho-release-"));
execSync(`git archive ${RELEASE} src | tar -x -C "${folder}"`, { cwd: ROOT });
writeFileSync(path.join(folder, "entry.ts"), ENTRY);
webpack(
  {
    mode: "production",
    context: ROOT,
    entry: path.join(folder, "entry.ts"),
    resolve: { extensions: [".ts"] },
    module: { rules: [{ loader: "swc-loader", options: { jsc: { target: "es2022" } }, sideEffects: false }] },
    externals: /^(@noble|decimal\.js|pure-rand)/,
    experiments: { outputModule: true },
    output: {
      path: path.join(ROOT, "src/analysis/exchange"),
      filename: "format-1.generated.mjs",
      library: { type: "module" },
    },
    plugins: [
      new webpack.BannerPlugin({ banner: BANNER, raw: true, stage: webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT }),
    ],
  },
  (error, stats) => {
    rmSync(folder, { recursive: true });
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
  },
);

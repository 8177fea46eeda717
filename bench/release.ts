/** The last release, built, as a peer for the benchmarks. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Missing } from "../test/support/shared";

/** Release 1.0.0. */
const COMMIT = "54a6524fe4c6e29856673453427eda4ef86081d0";
const ROOT = path.resolve(__dirname, "..");

function builtFromHistory(): string {
  // Git, the linter and the package all leave this folder out.
  const folder = path.join(ROOT, "dist", "releases", COMMIT);
  const finished = path.join(folder, "built");
  if (existsSync(finished)) return folder;
  const archive = spawnSync("git", ["archive", COMMIT], { cwd: ROOT, maxBuffer: Infinity });
  if (archive.status !== 0) {
    throw new Missing(
      `It needs the last release, and this clone's history lacks ${COMMIT}. Fetch it, or set CRHO_RELEASE.`,
    );
  }
  console.error(`Building the last release in ${folder}. This is done once.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive.stdout });
  // Installing builds the command. CRHO_DIST would send that build over this checkout's.
  const env = { ...process.env, CRHO_DIST: "dist" };
  const shell = process.platform === "win32";
  execFileSync("npm", ["ci", "--prefer-offline", "--no-audit", "--no-fund"], {
    cwd: folder,
    env,
    shell,
    stdio: ["ignore", 2, 2],
  });
  writeFileSync(finished, "");
  return folder;
}

/**
 * A checkout of the last release with `dist/node` built: the one that CRHO_RELEASE names, or else one built once from
 * git's history. Throws Missing where there is neither.
 */
export function releaseFolder(): string {
  const { CRHO_RELEASE } = process.env;
  if (!CRHO_RELEASE) return builtFromHistory();
  if (existsSync(path.join(CRHO_RELEASE, "dist/node/crho.js"))) return path.resolve(CRHO_RELEASE);
  throw new Error(`CRHO_RELEASE is ${CRHO_RELEASE}, which has no dist/node/crho.js. Run "npm ci" there.`);
}

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

// The headless shell comes first: it opens no window for each test, and so takes about half the time.
const COMMANDS = [
  "chromium-headless-shell",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "chromium",
  "chromium-browser",
];

function candidates(): string[] {
  const { PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
  const mac = ["/Applications", path.join(os.homedir(), "Applications")].flatMap((folder) =>
    ["Google Chrome", "Microsoft Edge", "Chromium"].map((app) => `${folder}/${app}.app/Contents/MacOS/${app}`),
  );
  const windows = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA].flatMap((folder = "") =>
    [
      ["Google\\Chrome", "chrome"],
      ["Microsoft\\Edge", "msedge"],
      ["Chromium", "chrome"],
    ].map(([vendor, program]) => `${folder}\\${vendor}\\Application\\${program}.exe`),
  );
  const onPath = COMMANDS.flatMap((command) => PATH.split(path.delimiter).map((folder) => path.join(folder, command)));
  return [...onPath, ...mac, ...windows, chromium.executablePath()];
}

const installed = (): string | undefined => candidates().find((file) => existsSync(file));

/** Ways to get a browser, tried in turn. Where a package manager is absent its command simply fails. */
function installers(): string[][] {
  const playwright = path.join(path.dirname(require.resolve("playwright-core/package.json")), "cli.js");
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  const linux = [
    ["apt-get", "update"],
    ["apt-get", "install", "-y", "--no-install-recommends", "chromium-headless-shell", "fonts-liberation"],
    ["apt-get", "install", "-y", "--no-install-recommends", "chromium", "fonts-liberation"],
    ["dnf", "install", "-y", "chromium"],
    ["apk", "add", "chromium"],
  ];
  const download = [process.execPath, playwright, "install", "chromium", "--no-shell"];
  // On Linux a package comes first, since it brings the system libraries that a download lacks.
  if (process.platform === "linux") return [...linux.map((command) => [...asRoot, ...command]), download];
  const system = process.platform === "darwin" ? "brew install --cask google-chrome" : "winget install Google.Chrome";
  return [download, system.split(" ")];
}

const LOCK = path.join(os.tmpdir(), "crho-browser-install.lock");
const LOCK_MILLISECONDS = 15 * 60_000;

/** Test files run side by side, and only one may install. */
async function takeLock(): Promise<void> {
  while (!mkdirSync(LOCK, { recursive: true })) {
    const since = statSync(LOCK, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - since > LOCK_MILLISECONDS) rmSync(LOCK, { recursive: true, force: true });
    await sleep(500);
  }
}

/** The path of Chrome, Edge or Chromium. It installs one where there is none. */
export async function findBrowser(): Promise<string> {
  const { CHROME_PATH } = process.env;
  if (CHROME_PATH && !existsSync(CHROME_PATH)) throw new Error(`CHROME_PATH names no file: ${CHROME_PATH}`);
  // A browser that is still being installed is on the disk before it works.
  const ready = CHROME_PATH || (!existsSync(LOCK) && installed());
  if (ready) return ready;
  await takeLock();
  try {
    for (const [command, ...values] of installers()) {
      if (installed()) break;
      spawnSync(command, values, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
    }
  } finally {
    rmSync(LOCK, { recursive: true, force: true });
  }
  const found = installed();
  if (!found) throw new Error("No browser could be installed. Install Chrome, Edge or Chromium, or set CHROME_PATH.");
  return found;
}

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { dist } from "../../webpack/common";
import { csvFiles } from "./results";

export const NODE_BUILD = path.join(dist, "node");
export const COMMAND = path.join(NODE_BUILD, "crho.js");

/** Runs the built command. `json` is what it printed, where it was asked for that. A false bound fails the test. */
export function crho(args, cwd?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  expect(stdout + stderr).not.toContain("That is a defect in CRHO");
  return { status, stdout, stderr, json: args.includes("--json") ? JSON.parse(stdout) : null };
}

/** Call it at the top of a test file. It gives empty folders that are removed afterwards. */
export function useFolders() {
  const made = [];
  afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));
  return () => made[made.push(mkdtempSync(path.join(tmpdir(), "crho-"))) - 1];
}

export function writeBook(folder, tables) {
  mkdirSync(folder, { recursive: true });
  for (const { name, bytes } of csvFiles(tables)) writeFileSync(path.join(folder, name), bytes);
}

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../webpack/common";
import { useFolders } from "../support/command";

const newFolder = useFolders();
const LONG = 1_500_000;

// What npm and the tests set for this checkout must not reach the copy.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|CRHO_DIST|NODE_ENV)/.test(name),
  ),
);
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** The working tree as a fresh clone would have it: no build, and no packages. */
function cleanCopy() {
  const folder = newFolder();
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(path.join(root, name))))
    cpSync(path.join(root, file), path.join(folder, file));
  return folder;
}

function packed() {
  const folder = cleanCopy();
  // The git URL's test installs every package afresh. This one borrows them, and `npm pack` builds.
  symlinkSync(path.join(root, "node_modules"), path.join(folder, "node_modules"), "junction");
  run(folder, "npm", "pack");
  expect(run(folder, "npm", "run", "demo")).toMatch(/Certified[^]*Total cost/);
  expect(existsSync(path.join(folder, "demo-result.xlsx"))).toBe(true);
  return path.join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}

function gitUrl() {
  const folder = cleanCopy();
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  run(
    folder,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-m",
    "Copy",
  );
  return `git+${pathToFileURL(folder)}`;
}

const CONSUMER = `
import { check, InputError, optimize, readBook, verify } from "crho";
const book = await readBook("starter.xlsx");
const result = await optimize(book, { gap: 0.05 });
const total: number = result.objective.total;
// @ts-expect-error The options are typed.
void (() => optimize(book, { gap: "small" }));
console.log((await check(book)).status, result.status, (await verify("result.xlsx")).status, total > 0, InputError.name);
`;

test.each([
  ["npm pack", packed],
  ["a git URL", gitUrl],
])(
  "installed from %s, it runs the main job, has types, and brings only HiGHS",
  (_, source) => {
    const folder = newFolder();
    writeFileSync(path.join(folder, "package.json"), "{}");
    run(folder, "npm", "install", "--prefer-offline", "--no-audit", source());
    expect(readdirSync(path.join(folder, "node_modules")).filter((name) => !name.startsWith("."))).toEqual([
      "crho",
      "highs",
    ]);
    expect(existsSync(path.join(folder, "node_modules/crho/node_modules"))).toBe(false);
    expect(existsSync(path.join(folder, "node_modules/crho/dist/node/THIRD-PARTY-NOTICES.txt"))).toBe(true);

    const crho = (...args) => run(folder, path.join(folder, "node_modules/.bin/crho"), ...args);
    crho("sample", "starter");
    const result = JSON.parse(crho("optimize", "starter.xlsx", "--out", "result.xlsx", "--json"));
    expect(result).toMatchObject({ status: "certified", stoppedBy: expect.not.stringMatching("failure") });
    expect(result.saving.current.total).toBeGreaterThan(0);
    expect(crho("verify", "result.xlsx")).toMatch(/^Verified/);

    writeFileSync(path.join(folder, "consumer.mts"), CONSUMER);
    run(
      folder,
      process.execPath,
      require.resolve("typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "consumer.mts",
    );
    expect(run(folder, process.execPath, "consumer.mjs")).toBe("certified certified certified true InputError\n");
  },
  LONG,
);

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { scripts } from "../../package.json";
import { SEARCH_OPTIONS } from "../../src/search/options";
import { root } from "../../webpack/common";
import { crho, NODE_BUILD, useFolders } from "../support/command";
import { samplePath } from "../support/results";

const newFolder = useFolders();
const read = (page) => readFileSync(path.join(root, page), "utf8");
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map((match) => match[1]);
const pages = [...readdirSync(root), ...readdirSync(path.join(root, "docs")).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith(".md"),
);

/** Every `crho` line of a page's `sh` blocks, without its comment. */
const commandsOf = (page) =>
  blocksOf(page, "sh")
    .flatMap((block) => block.replaceAll("npm run demo", scripts.demo.replace(/^node \S+/, "crho")).split(/\n|&&/))
    .flatMap((line) => /^\s*(?:npx )?crho (.*?)\s*(?:#.*)?$/.exec(line)?.[1] ?? []);
const programsOf = (page) => blocksOf(page, "js").filter((block) => block.includes('"crho"'));

/** A folder like a user's, with the samples, and the build installed as `crho`. */
function userFolder() {
  const folder = newFolder();
  cpSync(samplePath(), path.join(folder, "samples"), { recursive: true });
  mkdirSync(path.join(folder, "node_modules/crho"), { recursive: true });
  const entry = `module.exports = require(${JSON.stringify(path.join(NODE_BUILD, "index.js"))});`;
  writeFileSync(path.join(folder, "node_modules/crho/index.js"), entry);
  return folder;
}

test.each(pages.filter((page) => commandsOf(page).length))(
  "the commands in %s run, in their order",
  (page) => {
    const folder = userFolder();
    for (const line of commandsOf(page))
      expect({ line, ...crho(line.split(/\s+/), folder) }).toMatchObject({ line, status: 0 });
  },
  600_000,
);

test.each(pages.flatMap((page) => programsOf(page).map((program) => [page, program])))(
  "a program in %s runs",
  (_, program) => {
    const run = spawnSync(process.execPath, ["--input-type=module"], {
      cwd: userFolder(),
      input: program,
      encoding: "utf8",
    });
    expect(run).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/\w/) });
  },
);

test("the manual names every command and every option of the search", () => {
  const manual = read("docs/command-line.md");
  const commands = [...crho(["--help"]).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map((match) => match[1]);
  expect(commands).toContain("optimize");
  for (const name of [...commands, ...SEARCH_OPTIONS.map(({ flag }) => `--${flag}`)])
    expect(manual).toContain(`| \`${name}`);
});

const fs = require("node:fs");
const path = require("node:path");
const { Compilation, sources } = require("webpack");

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));

function packagesIn(compilation, found = new Set()) {
  const add = (file) => {
    const folder = PACKAGE_FOLDER.exec(file ?? "")?.[0];
    if (folder) found.add(folder);
  };
  for (const chunk of compilation.chunks) {
    for (const module of compilation.chunkGraph.getChunkModulesIterable(chunk)) {
      for (const part of module.modules ?? [module]) add(part.resource);
    }
  }
  for (const child of compilation.children) packagesIn(child, found);
  return found;
}

function noticeOf(folder) {
  const { name, version, license, author } = manifestOf(folder);
  const texts = fs
    .readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  if (!license && !texts.length) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  const holder = author?.name ?? author ?? `the authors of ${name}`;
  const stated = `Copyright ${holder}. The package holds no licence text: see https://spdx.org/licenses/${license}.html`;
  return `${name} ${version} (${license ?? "see below"})\n\n${texts.join("\n\n") || stated}`;
}

/** Writes the licence of every package that has code in the build. */
class NoticesPlugin {
  constructor(file) {
    this.file = file;
  }

  apply(compiler) {
    const step = { name: "notices", stage: Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE };
    compiler.hooks.thisCompilation.tap(step.name, (compilation) =>
      compilation.hooks.processAssets.tap(step, () => {
        const notices = [...new Set([...packagesIn(compilation)].map(noticeOf))].sort();
        const parts = ["CRHO includes the following software, under these licences.", ...notices];
        compilation.emitAsset(this.file, new sources.RawSource(`${parts.join(`\n\n${"-".repeat(80)}\n\n`)}\n`));
      }),
    );
  }
}

module.exports = { NoticesPlugin };

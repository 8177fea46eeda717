const fs = require("node:fs");
const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const { BannerPlugin } = require("webpack");
const { common, dist, typescriptRule } = require("./common");
const { NoticesPlugin } = require("./notices");

const makeExecutable = (compiler) =>
  compiler.hooks.afterEmit.tap("executable", () => fs.chmodSync(path.join(compiler.outputPath, "crho.js"), 0o755));

/** The command, the library and the solver thread. All but `highs` is bundled, so that nothing else is installed. */
module.exports = (env, argv) => ({
  ...common,
  name: "node",
  mode: argv.mode ?? "production",
  target: "node20",
  devtool: false,
  entry: {
    crho: "./src/hosts/cli/main.ts",
    index: { import: "./src/index.ts", library: { type: "commonjs-static" } },
    "solver-worker": "./src/hosts/worker/solver-worker-node.ts",
  },
  output: { path: path.join(dist, "node"), clean: true, chunkFilename: "part-[id].js" },
  externals: { highs: "commonjs highs" },
  module: { rules: [typescriptRule] },
  node: { __dirname: false, __filename: false },
  // Left readable, for stack traces and for reviewers.
  optimization: { minimize: false, splitChunks: { chunks: "all", filename: "part-[id].js" } },
  plugins: [
    new BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, include: /^crho\.js$/ }),
    new NoticesPlugin("THIRD-PARTY-NOTICES.txt"),
    new CopyPlugin({ patterns: [{ from: "samples", to: "samples" }] }),
    makeExecutable,
  ],
});

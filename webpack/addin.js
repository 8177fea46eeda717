const fs = require("node:fs");
const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const HtmlPlugin = require("html-webpack-plugin");
const TerserPlugin = require("terser-webpack-plugin");
const { IgnorePlugin } = require("webpack");
const { common, dist, root, typescriptRule } = require("./common");
const { NoticesPlugin } = require("./notices");
const { contentSecurityPolicy } = require("./policy");

const declarations = path.join(root, "functions", "declarations");

/** The static site: one page that is the task pane, the formulas' runtime and, outside Excel, a web page. */
module.exports = (env, argv) => ({
  ...common,
  name: "addin",
  mode: argv.mode ?? "production",
  target: ["web", "es2022"],
  // The policy forbids `eval`, which webpack's default for development uses.
  devtool: argv.mode === "development" && "cheap-source-map",
  entry: {
    // Small and first, so that Excel hears from the add-in before React has loaded.
    functions: "./functions/index.ts",
    taskpane: { import: "./taskpane/index.tsx", dependOn: "functions" },
  },
  output: {
    path: path.join(dist, "site"),
    // The manifest names functions.js.
    filename: "[name].js",
    chunkFilename: "[name].[contenthash:8].js",
    assetModuleFilename: "[name].[contenthash:8][ext]",
    clean: true,
  },
  module: { rules: [typescriptRule] },
  optimization: {
    // webpack's own minifier breaks React, and reports nothing.
    minimizer: [new TerserPlugin({ minify: TerserPlugin.swcMinify, extractComments: false })],
  },
  plugins: [
    new HtmlPlugin({
      template: "taskpane/index.html",
      favicon: "assets/icon-32.png",
      hash: true,
      meta: { policy: { "http-equiv": "Content-Security-Policy", content: contentSecurityPolicy } },
    }),
    new CustomFunctionsMetadataPlugin({
      input: fs.readdirSync(declarations).map((file) => path.join(declarations, file)),
      output: "functions.json",
    }),
    // `highs` imports these only when it runs on Node.
    new IgnorePlugin({ resourceRegExp: /^node:/ }),
    new CopyPlugin({ patterns: ["assets", "samples"].map((folder) => ({ from: folder, to: folder })) }),
    new NoticesPlugin("THIRD-PARTY-NOTICES.txt"),
  ],
});

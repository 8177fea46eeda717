const path = require("node:path");

const root = path.resolve(__dirname, "..");

/** Where builds go. `CRHO_DIST` moves it, for the tests too. */
const dist = path.resolve(root, process.env.CRHO_DIST ?? "dist");

const common = {
  context: root,
  resolve: { extensions: [".ts", ".tsx", ".js"] },
  performance: false,
  stats: "errors-warnings",
};

const typescriptRule = {
  test: /\.tsx?$/,
  exclude: /node_modules/,
  loader: "swc-loader",
  options: { jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } },
};

module.exports = { common, dist, root, typescriptRule };

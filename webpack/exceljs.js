const { ProvidePlugin } = require("webpack");

// The package's own entries add streaming and polyfills: a zip library that states no licence, and code that needs eval.
const alias = { exceljs$: "exceljs/lib/exceljs.bare.js", [require.resolve("exceljs/lib/csv/csv.js")]: false };

/** What exceljs needs in a browser, where it only writes. */
const inBrowser = {
  fallback: { fs: false, crypto: false, stream: false, util: false },
  plugins: [new ProvidePlugin({ Buffer: ["buffer", "Buffer"], process: require.resolve("process/browser.js") })],
};

module.exports = { alias, ...inBrowser };

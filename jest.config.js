const { availableParallelism } = require("node:os");

const project = (displayName, testMatch, testPathIgnorePatterns = []) => ({
  displayName,
  testMatch,
  testPathIgnorePatterns,
  roots: ["<rootDir>/test"],
  // Globals are slow to reach from inside the sandbox, which the numeric kernels feel many times over.
  sandboxInjectedGlobals: ["Math", "Number", "Infinity"],
  transform: {
    "^.+\\.(ts|tsx|mjs)$": ["@swc/jest", { jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } }],
  },
});

const NOT_UNIT = "/test/(built|shared|install)/";

// What runs whole searches, a compiler or thousands of cases, and so takes seconds.
const SLOW =
  "/test/(search/|qaoa/|analysis/|quantum/(circuit|simulator)|report/(replay|settlement)|audit/(round-trip|verify)|reading/fuzz)";

module.exports = {
  testTimeout: 180_000,
  // Jest leaves one core free by default, which is half of a small machine.
  maxWorkers: Math.min(availableParallelism(), 4),
  testSequencer: "<rootDir>/test/support/sequencer.js",
  projects: [
    project("unit", ["**/*.test.ts"], [NOT_UNIT]),
    // A part of `unit`. It is there only when asked for, so that no test runs twice.
    ...(process.argv.includes("quick") ? [project("quick", ["**/*.test.ts"], [NOT_UNIT, SLOW])] : []),
    // The command and the add-in as `npm run build` leaves them.
    project("built", ["**/test/built/**/*.test.ts"]),
    // Books and published data that live in ../shared.
    project("shared", ["**/test/shared/**/*.test.ts"]),
    project("install", ["**/test/install/**/*.test.ts"]),
  ],
};

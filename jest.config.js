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

module.exports = {
  testTimeout: 180_000,
  projects: [
    project("unit", ["**/*.test.ts"], ["/test/(built|shared|install)/"]),
    // The command and the add-in as `npm run build` leaves them.
    project("built", ["**/test/built/**/*.test.ts"]),
    // Books and published data that live in ../shared.
    project("shared", ["**/test/shared/**/*.test.ts"]),
    project("install", ["**/test/install/**/*.test.ts"]),
  ],
};

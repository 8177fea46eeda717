import loadHighs from "highs";

let loading;

/** The real HiGHS, on the test's own thread. A false bound fails the test. */
export const inlineSolvers = {
  loadHighs: () => (loading ??= loadHighs()),
  cores: 1,
  onDefect(message) {
    throw new Error(message);
  },
};

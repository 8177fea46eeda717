import loadHighs from "highs";

let loading;

/** The real HiGHS, on the test's own thread. */
export const inlineSolvers = { loadHighs: () => (loading ??= loadHighs()), cores: 1 };

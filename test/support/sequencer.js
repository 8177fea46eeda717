const Sequencer = require("@jest/test-sequencer").default;

const QUICKEST_FIRST = ["unit", "built", "shared", "install"];

/** Starts the slow projects first, so that no worker is left alone with a long file at the end. */
module.exports = class extends Sequencer {
  async sort(tests) {
    const rank = ({ context }) => QUICKEST_FIRST.indexOf(context.config.displayName.name);
    return (await super.sort(tests)).sort((a, b) => rank(b) - rank(a));
  }
};

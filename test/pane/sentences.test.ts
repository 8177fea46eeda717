import { nextTicketsSentence } from "../../taskpane/result/next-tickets";
import { overrideCostSentence } from "../../taskpane/state/override-cost";

describe("what the next tickets buy", () => {
  it.each([
    [[[39, 500]], "39 tickets meet the calls, and no plan with more was found to cost less."],
    [
      [
        [0, 500],
        [2, 100],
      ],
      "The calls need no ticket; 2 tickets save 400.00 USD over 30 days.",
    ],
    [
      [
        [39, 600_000],
        [50, 595_000],
        [89, 587_600],
        [525, 584_500],
      ],
      "39 tickets meet the calls; 50 more save 12,400.00 USD over 30 days. After those, 436 more save 3,100.00.",
    ],
  ])("for tickets and costs of %j", (points, sentence) => {
    expect(
      nextTicketsSentence(
        points.map(([tickets, cost]) => ({ tickets, cost })),
        "USD",
        30,
      ),
    ).toBe(sentence);
  });
});

describe("what the overrides cost", () => {
  const baseline = { cost: 1000, tickets: 5, optimal: true, hadOverrides: false };
  it.each([
    [{ cost: 1000 }, {}, "The overrides cost nothing."],
    [
      { cost: 1250, tickets: 7 },
      { optimal: false },
      "The overrides cost about 250.00 USD over 30 days, with 2 tickets more.",
    ],
    [{ cost: 900 }, { hadOverrides: true }, "Your changes to the overrides save 100.00 USD over 30 days."],
    [{ cost: 900, optimal: false }, {}, expect.stringMatching(/^The overrides cost too little to measure/)],
  ])("for a plan of %j against %j", (plan, other, sentence) => {
    expect(overrideCostSentence({ ...baseline, ...plan }, { ...baseline, ...other }, "USD", 30)).toEqual(sentence);
  });
});

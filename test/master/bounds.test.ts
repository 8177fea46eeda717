import { Bounds } from "../../src/search/bounds";
import { bookOfAnyKind, boundSlacks } from "../support/bound-check";
import { inlineSolvers } from "../support/solvers";

test("no kind of bound passes the truth of brute force, and branching in lots mostly meets it", async () => {
  const highs = await inlineSolvers.loadHighs();
  const books = Array.from({ length: 110 }, (_, index) => boundSlacks(highs, bookOfAnyKind(index + 1)) ?? []).flat();
  expect(books.length).toBeGreaterThan(50);
  expect(books.filter((slacks) => !Object.values(slacks).every((slack) => slack >= -1e-6))).toEqual([]);
  for (const kind of ["branch and price", "fewest tickets"]) {
    expect(books.filter((slacks) => slacks[kind] < 0.5).length).toBeGreaterThan(0.8 * books.length);
  }
});

describe("a run's bounds", () => {
  const plan = (total, tickets) => ({ cost: { total }, tickets });

  test("one above a certified cost is reported, and its source's other bounds go with it", () => {
    const bounds = new Bounds(Infinity);
    bounds.add("highs", 95);
    bounds.add("highs", 120);
    bounds.add("relaxation", 80);
    bounds.refuteWith(plan(100, 5));
    expect(bounds.under(100)).toBe(80);
    expect(bounds.warnings).toEqual([expect.stringMatching(/120.00 on the cost, from HiGHS.*100.00.*defect/)]);
  });

  test("one proven under a cap on tickets says nothing of a plan with more", () => {
    const bounds = new Bounds(Infinity);
    bounds.add("decomposition", 90);
    bounds.add("decomposition", 150, 4);
    bounds.refuteWith(plan(100, 5));
    expect([bounds.under(100), bounds.under(160, 4), bounds.under(170, 3), bounds.refuted]).toEqual([90, 150, 150, []]);
  });

  test("a plan with fewer tickets than were proven to be the least is reported too", () => {
    const bounds = new Bounds(Infinity);
    bounds.addLeastTickets(6);
    bounds.refuteWith(plan(100, 5));
    expect([bounds.leastTickets, bounds.refuted]).toEqual([
      0,
      [{ source: "decomposition", of: "tickets", bound: 6, found: 5 }],
    ]);
  });
});

import { resultSheets } from "../../src/audit/result-sheets";
import { verifyWorkbook } from "../../src/audit/verify";
import { valueBook } from "../../src/book/valuation";
import { optimizeReport } from "../../src/report/json";
import { checkAllocation } from "../../src/rules/check";
import { movementsOf } from "../../src/report/sheets/movements";
import { costModelOf } from "../../src/model/cost-model";
import { bookProblems } from "../../src/rules/problems";
import { optimize } from "../../src/search/optimize";
import { DESK_RULES, deskBook } from "../support/desk-book";
import { asWorkbook } from "../support/forgery";
import { inlineSolvers } from "../support/solvers";

/** A reason that says a rule needs its ticket, and the breach that leaving the ticket out must then cause. */
const NEEDED = [
  [/^Follows the override/, "override"],
  [/^Takes back what no longer counts/, "ineligible"],
  [/^Keeps the plan within a limit/, "limit"],
  [/^Keeps the plan at a floor/, "floor"],
  [/^Frees it to keep the reserve/, "reserve"],
] as const;

test.each(DESK_RULES)("first answers with %s verify, and their reasons hold by the exact check", async (rule) => {
  for (let seed = 1; seed <= 4; seed++) {
    const book = deskBook(seed, rule);
    if (bookProblems(valueBook(book)).some(({ severity }) => severity === "error")) continue;
    const result = await optimize(book, {}, inlineSolvers, { signal: AbortSignal.abort() });
    const answer = await verifyWorkbook(asWorkbook(resultSheets(result)), inlineSolvers);
    const { reserves, free, headline } = optimizeReport(result, []);
    expect(answer).toMatchObject({ intact: true, reserves, free });
    expect(headline).not.toMatch(/undefined|NaN|leaves \./);
    const model = costModelOf(valueBook(book));
    for (const { account, position, before, reason } of movementsOf(model, result.best, result.baselines.current)) {
      const code = NEEDED.find(([pattern]) => pattern.test(reason))?.[1];
      const holdings = new Map(
        [...result.best.allocation[account], [position, before]].filter(([p]) => p !== position || before > 0),
      );
      const { breaches } = checkAllocation(model, result.best.allocation.with(account, holdings));
      if (code)
        expect([seed, reason, breaches.map((breach) => breach.code)]).toEqual([
          seed,
          reason,
          expect.arrayContaining([code]),
        ]);
    }
  }
});

import { valueBook } from "../../src/book/valuation";
import { answersFrom, answerTransfers } from "../../src/day/pending/answer";
import { recordPlan } from "../../src/day/pending/record";
import { ownSheetCsv } from "../../src/day/own-sheet";
import { ticketsOf } from "../../src/day/tickets";
import { solve } from "../support/results";
import { presentOf } from "./books";

/** The bond is worth 1 a unit and the cheapest, and takes two days. Cash takes one. B's call cannot wait for the bond. */
const DAYS = [
  { date: "2026-12-21", exposures: { A: 1_000_000, B: 500_000 }, moves: { A: 1_000_000, B: 500_000 } },
  // Both of Monday's transfers are still on their way.
  { date: "2026-12-22", exposures: { A: 1_300_000, B: 500_000 }, moves: { A: 300_000, B: 0 } },
  // Monday's cash has failed, so B is asked for again.
  { date: "2026-12-23", exposures: { A: 1_300_000, B: 600_000 }, moves: { A: 0, B: 600_000 }, fails: "B" },
  { date: "2026-12-24", exposures: { A: 900_000, B: 600_000 }, moves: { A: 0, B: 0 } },
  // A's return had to wait: no line moves against its own pending pledge.
  { date: "2026-12-28", exposures: { A: 900_000, B: 0 }, moves: { A: -400_000, B: -600_000 } },
  { date: "2026-12-31", exposures: { A: 900_000, B: 0 }, moves: { A: 0, B: 0 } },
];

test("over several days no call is met twice and none is missed", async () => {
  // The custodian's own record, kept apart from CRHO's.
  const held = new Map<string, number>();
  let inTransit = [];
  let pending = null;
  const references = [];

  for (const { date, exposures, moves, fails } of DAYS) {
    const due = inTransit.filter(({ settleDate }) => settleDate < date);
    inTransit = inTransit.filter((transfer) => !due.includes(transfer));
    const failed = due.filter(({ agreement }) => agreement === fails);
    for (const { line, quantity } of due.filter((transfer) => !failed.includes(transfer)))
      held.set(line, (held.get(line) ?? 0) + quantity);
    const read = () =>
      presentOf({
        Inventory: `Asset ID,Asset Class,Currency,Quantity,Price,Maturity,Lot Size,Settlement Days,Funding bps
          BOND,Government,USD,5000000,100,2032-02-15,1000,2,40
          CASH,Cash,USD,5000000,,,1000,1,90`,
        Requirements: `Agreement,Route,Exposure,Delivery Days\nA,VM,${exposures.A},2\nB,VM,${exposures.B},1`,
        Posted: ["Agreement,Side,Asset ID,Quantity", ...[...held].map((entry) => entry.join(","))].join("\n"),
        Settings: `Setting,Value\nValuation Date,${date}\nScope,Calls Only\nTicket Cost,1\nBatch Cost,0`,
        Holidays: "Date\n2026-12-25",
        Accounts: null,
        "CRHO Pending": pending,
      });

    const morning = read();
    expect(morning.book === null).toBe(due.length > 0);
    const given = { allDue: "Settled", failed: failed.map(({ reference }) => reference) } as const;
    const answered = answerTransfers(morning, answersFrom(morning.transfers, given).answers);
    expect([answered.changed, answered.problems]).toEqual([due.length, []]);
    if (answered.sheet) pending = ownSheetCsv(answered.sheet);

    const present = read();
    const { best, status } = await solve(present.book);
    const valued = valueBook(present.book);
    const sent = ticketsOf(valued, best.allocation).map(
      ({ account, position, before, after, settleDate, reference }) => {
        const agreement = valued.accounts[account].agreement.name;
        const line = `${agreement},VM,${present.book.positions[position].assetId}`;
        return { agreement, line, quantity: after - before, settleDate, reference };
      },
    );
    const netOf = (name) => sent.reduce((sum, { agreement, quantity }) => sum + (agreement === name ? quantity : 0), 0);
    expect({ date, status, A: netOf("A"), B: netOf("B") }).toEqual({ date, status: "certified", ...moves });
    inTransit.push(...sent);
    references.push(...sent.map(({ reference }) => reference));

    const recording = recordPlan(present, valued, best.allocation);
    expect([recording.changed, recording.problems]).toEqual([sent.length, []]);
    if (recording.sheet) pending = ownSheetCsv(recording.sheet);
    expect((await solve(read().book)).best.assessment.tickets).toBe(0);
  }
  expect(Object.fromEntries(held)).toEqual({ "A,VM,BOND": 900_000, "B,VM,CASH": 0 });
  expect(new Set(references).size).toBe(6);
});

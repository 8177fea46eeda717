import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { vmAccountOf } from "../support/questions";
import { bookWith, content, read, saying, sheetOf } from "../support/typed-book";

// The clean book is valued on 2026-12-18, and has 400,000 of CASH (position 0) posted to CSA VM. BOND is position 1.
const HEADER = "Agreement | Side | Asset ID | Action | Quantity | Instructed | Settle Date | Status | Reference";
const pending = (...rows) => [HEADER, ...rows].join("\n");
const recorded = (...rows) =>
  [
    "CRHO · CRHO Pending",
    "Transfers that CRHO recorded.",
    "",
    "Pending",
    `${HEADER} | Posted Before | Who`,
    ...rows,
  ].join("\n");
const quantities = ({ pending: transfers = [] }) => transfers.map(({ quantity }) => quantity);

describe("Pending", () => {
  it("leaves no trace in a book without rows in it", () => {
    expect(bookWith({ Pending: HEADER, "CRHO Pending": recorded() })).toEqual(bookWith());
  });

  it("counts blank and Pending rows, and signs recalls by Action or by Quantity", () => {
    const { book, errors, warnings } = read({
      Pending: pending(
        "csa | VM | bond | Pledge | 1000  | 2026-12-17 | 2026-12-21 |           | A",
        "CSA | VM | CASH | Recall | 100   |            | 2026-12-18 | Pending   | B",
        "CSA | VM | CASH |        | -20   |            |            | Matched   |",
        "CSA | VM | CASH | Return | -3    |            |            |           |",
        "CSA | VM | CASH | Pledge | 50000 | 2026-12-01 | 2026-12-02 | Settled   | C",
        "CSA | VM | CASH | Pledge | 60000 | 2026-12-01 | 2026-12-02 | Failed    | D",
        "CSA | VM | CASH | Pledge | 70000 | 2026-12-01 | 2026-12-02 | Cancelled | E",
      ),
    });
    expect([errors, warnings]).toEqual([[], []]);
    expect(quantities(book)).toEqual([1000, -100, -20, -3]);
    expect(book.pending[0]).toEqual({
      ...{ agreement: 0, side: "VM", position: 1, quantity: 1000, settled: false, reference: "A" },
      ...{ instructed: "2026-12-17", settleDate: "2026-12-21" },
      place: { table: "Pending", sheet: "Pending", cell: "E2" },
    });
  });

  it("keeps what settled today, and counts what failed today", () => {
    const book = bookWith({
      Pending: pending(
        "CSA | VM | CASH | Pledge | 5 | 2026-12-18 | 2026-12-18 | Settled | A",
        "CSA | VM | CASH | Pledge | 6 | 2026-12-18 | 2026-12-18 | Failed  | B",
        "CSA | VM | CASH | Pledge | 7 | 2026-12-17 | 2026-12-18 | Failed  | C",
      ),
    });
    expect(book.pending).toMatchObject([{ quantity: 5, settled: true }]);
    expect(book.settings.failedToday).toBe(1);
  });

  it("asks about a transfer that is past its Settle Date, and lists it although there is no book", () => {
    const { book, problems, errors, transfers } = read({
      Pending: pending("CSA | VM | CASH | Recall | 100 | 2026-12-16 | 2026-12-17 | | R1"),
    });
    expect(book).toBeNull();
    expect(errors).toEqual(
      saying(/^Pending!G2 Did this transfer settle\? The recall of 100 CASH for CSA VM was due on 2026-12-17/),
    );
    expect(problems[0].code).toBe("transfer-overdue");
    expect(transfers).toMatchObject([
      { reference: "R1", quantity: -100, overdue: true, posted: 400000, recorded: false, place: { cell: "H2" } },
    ]);
  });

  it.each([
    ["an unknown asset", ["CSA | VM | GONE | Pledge | 1 | | | |"], /^Pending!C2 Asset "GONE" is not in Inventory/],
    ["an unknown agreement", ["XYZ | VM | CASH | Pledge | 1 | | | |"], /^Pending!A2 Agreement "XYZ"/],
    ["a negative pledge", ["CSA | VM | CASH | Pledge | -1 | | | |"], /^Pending!E2 This pledge has a negative/],
    ["an unknown status", ["CSA | VM | CASH | Pledge | 1 | | | Partial |"], /^Pending!H2 Status "Partial"/],
    ["a recall from the wrong side", ["CSA | IM | CASH | Recall | 1 | | | |"], /^Pending!E2 .* only 0 for CSA IM/],
    [
      "recalls of more than is posted",
      ["CSA | VM | CASH | Recall | 300000 | | | |", "CSA | VM | CASH | Recall | 100001 | | | |"],
      /^Pending!E3 This recalls 400,001 of CASH, together with Pending!E2, but Posted has only 400,000/,
    ],
    [
      "one Reference with two quantities",
      ["CSA | VM | CASH | Pledge | 1 | | | | R", "CSA | VM | CASH | Pledge | 2 | | | | r"],
      /^Pending!I3 Reference "r" is also in I2, with another Quantity/,
    ],
    [
      "one Reference with two statuses",
      ["CSA | VM | CASH | Pledge | 1 | | | | R", "CSA | VM | CASH | Pledge | 1 | | | Settled | R"],
      /^Pending!I3 .* with another Status/,
    ],
    [
      "one Reference for two assets",
      ["CSA | VM | CASH | Pledge | 1 | | | | R", "CSA | VM | BOND | Pledge | 1 | | | | R"],
      /^Pending!I3 Reference "R" is also in Pending!I2, for another account or asset/,
    ],
  ])("names the cells of %s", (_, rows, message) => {
    expect(read({ Pending: pending(...rows) }).errors).toEqual(saying(message));
  });

  it("counts a repeated Reference once, and repeated rows without one each time", () => {
    const [named, bare] = ["CSA | VM | CASH | Pledge | 5 | | | | R", "CSA | VM | BOND | Pledge | 7 | | | |"];
    const { book, warnings } = read({ Pending: pending(named, named, bare, bare) });
    expect(quantities(book)).toEqual([5, 7, 7]);
    expect(warnings).toEqual(saying(/^Pending!I3 .* counted once/));
  });

  it("does not mind that the asset or agreement of a finished transfer has gone", () => {
    const { errors, warnings, transfers } = read({
      Pending: pending(
        "CSA | VM | SOLD | Recall | 5 | 2026-12-18 | 2026-12-18 | Settled | A",
        "OLD | VM | CASH | Pledge | 5 | 2026-12-01 | 2026-12-02 | Failed  | B",
      ),
    });
    expect([errors, warnings]).toEqual([[], []]);
    expect(transfers.map(({ posted }) => posted)).toEqual([null, null]);
  });

  it("warns where a pledge would take more than we hold", () => {
    expect(read({ Pending: pending("CSA | VM | CASH | Pledge | 600001 | | | |") }).warnings).toEqual(
      saying(/^Inventory!A2 CASH is over-posted: 1,000,001 is posted or pending/),
    );
  });

  it("finds recalls and statuses under headers that it does not know", () => {
    const book = bookWith({
      Pending: `Agreement | Side | ISIN | Nominal | Art    | Stand
                CSA       | VM   | CASH | 5       | Recall | Pending
                CSA       | VM   | CASH | 6       | Pledge | Failed`,
    });
    expect(quantities(book)).toEqual([-5]);
  });

  it("is not taken for Posted", () => {
    const book = bookWith({ Posted: null, Pending: "Agreement | Side | Asset ID | Quantity\nCSA | VM | CASH | 5" });
    expect([book.posted, quantities(book)]).toEqual([null, [5]]);
  });
});

describe("CRHO Pending", () => {
  const DUE = "CSA | VM | BOND | Pledge | 1000 | 2026-12-16 | 2026-12-17";

  it("is read as our writer lays it out, even where the mapping says that the user has no Pending", async () => {
    const columns = HEADER.split(" | ").map((header) => ({
      header,
      format: /Instructed|Date/.test(header) ? "date" : header === "Quantity" ? "quantity" : "text",
    }));
    const rows = [["CSA", "VM", "BOND", "Pledge", 1000, "2026-12-18", "2026-12-21", "Pending", "R1"]];
    const sheet = {
      name: "CRHO Pending",
      kind: "result",
      notes: ["A note."],
      tables: [{ title: "Pending", columns, rows }],
    };
    const { sheets } = workbookFromFiles([{ name: "a.xlsx", bytes: new Uint8Array(await writeXlsx([sheet])) }]);
    const { book, warnings } = read({ "CRHO Pending": sheets[0] }, { mapping: { Pending: { source: null } } });
    expect(warnings).toEqual([]);
    expect(content(book).pending).toMatchObject([{ position: 1, quantity: 1000, settleDate: "2026-12-21" }]);
  });

  it("has decimal points as a CSV file, whatever the user's files have", () => {
    const own = sheetOf("", pending("CSA | VM | CASH | Pledge | 1.125 | | | | R"), { delimiter: "," });
    const Settings = "Setting | Value\nValuation Date | 2026-12-18\nDecimal Mark | Comma";
    expect(quantities(bookWith({ "CRHO Pending": own, Settings }))).toEqual([1.125]);
  });

  it("is an error where it has lost its columns", () => {
    expect(read({ "CRHO Pending": "CRHO · CRHO Pending\nAgreement | Side | Quantity\nCSA | VM | 5" }).errors).toEqual(
      saying(/^CRHO Pending!.* has no Asset ID column/),
    );
  });

  it.each([
    ["Reference", "R1", "R1"],
    ["line, quantity and dates", "", ""],
    ["line, quantity and dates where only ours has a Reference", "", "R1"],
  ])("gives the Status of the user's row with the same %s", (_, theirs, ours) => {
    const { book, errors, transfers } = read({
      Pending: pending(`${DUE} | Pending | ${theirs}`),
      "CRHO Pending": recorded(`${DUE} | Failed | ${ours} | |`),
    });
    expect([errors, quantities(book)]).toEqual([[], []]);
    expect(transfers).toMatchObject([
      { status: "Failed", recorded: true, place: { sheet: "CRHO Pending", cell: "H6" } },
    ]);
  });

  it("answers for one of two rows that are alike, and not for a row with other dates", () => {
    const { errors } = read({
      Pending: pending(`${DUE} | |`, `${DUE} | |`, "CSA | VM | BOND | Pledge | 1000 | 2026-12-15 | 2026-12-17 | |"),
      "CRHO Pending": recorded(`${DUE} | Failed | | |`),
    });
    expect(errors).toEqual(saying(/^Pending!G3 Did/, /^Pending!G4 Did/));
  });

  it("counts a transfer on both sheets once, and takes the user's answer while ours has none", () => {
    const row = "CSA | VM | BOND | Pledge | 1000 | 2026-12-18 | 2026-12-21";
    const withStatus = (status) =>
      bookWith({
        Pending: pending(`${row} | ${status} | R1`),
        "CRHO Pending": recorded(`${row} | Pending | R1 | 0 | Ann`),
      });
    expect([quantities(withStatus("")), quantities(withStatus("Cancelled"))]).toEqual([[1000], []]);
  });

  it("warns where the user lists the same movement under another Reference", () => {
    const row = "CSA | VM | BOND | Pledge | 1000 | 2026-12-18 | 2026-12-21 |";
    const { warnings } = read({ Pending: pending(`${row} | X`), "CRHO Pending": recorded(`${row} | R1 | 0 |`) });
    expect(warnings).toEqual(saying(/^Pending!I2 .* 'CRHO Pending'!I6, and both were counted/));
  });

  // Posted has 400,000 of CASH.
  const cash = (quantity, status, before, dates = "2026-12-16 | 2026-12-17") =>
    `CSA | VM | CASH | | ${quantity} | ${dates} | ${status} | | ${before} |`;
  const TODAY = "2026-12-18 | 2026-12-18";
  it.each([
    ["settled, and in Posted", [cash(100000, "Settled", 300000)], [true], []],
    ["a recall that settled", [cash(-100000, "Settled", 500000)], [true], []],
    ["failed, and not in Posted", [cash(100000, "Failed", 400000)], [false], []],
    [
      "settled, but not in Posted",
      [cash(100000, "Settled", 400000)],
      [false],
      [/marked Settled, but Posted does not show it/],
    ],
    ["settled by another amount", [cash(100000, "Settled", 350000)], [null], [/Posted had 350,000 .* and has 400,000/]],
    [
      "failed, but in Posted",
      [cash(100000, "Failed", 300000)],
      [true],
      [/marked Failed, but it seems to be in Posted/],
    ],
    ["pending, and not in Posted", [cash(100000, "", 400000, TODAY)], [false], []],
    [
      "two that were recorded together",
      [cash(60000, "Settled", 300000), cash(40000, "Settled", 300000)],
      [true, true],
      [],
    ],
    ["one after another", [cash(60000, "Settled", 300000), cash(40000, "Settled", 360000, TODAY)], [true, true], []],
    [
      "failed, and then sent again",
      [cash(100000, "Failed", 300000), cash(100000, "Settled", 300000, TODAY)],
      [false, true],
      [],
    ],
    ["an answer of last month", [cash(100000, "Settled", 0, "2026-11-02 | 2026-11-03")], [null], []],
  ])("holds its Status against Posted: %s", (_, rows, inPosted, messages) => {
    const { errors, warnings, transfers } = read({ "CRHO Pending": recorded(...rows) });
    expect([errors, warnings]).toEqual([[], saying(...messages)]);
    expect(transfers.map((transfer) => transfer.inPosted)).toEqual(inPosted);
  });

  it.each([
    ["pledge", 100000, 300000],
    ["recall", -500000, 900000],
  ])("asks whether a pending %s settled where Posted shows it before it is due", (_, quantity, before) => {
    const { errors, problems, transfers } = read({ "CRHO Pending": recorded(cash(quantity, "", before, TODAY)) });
    expect(errors).toEqual(saying(/Did this transfer settle\? .* would count twice/));
    expect([problems[0].code, transfers[0].overdue, transfers[0].inPosted]).toEqual(["transfer-overdue", true, true]);
    const answered = bookWith({ "CRHO Pending": recorded(cash(quantity, "Settled", before, TODAY)) });
    expect(vmAccountOf(answered).held).toBe(400000);
  });
});

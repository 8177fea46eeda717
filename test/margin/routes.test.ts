import { bookWith, CLEAN, read, saying } from "../support/typed-book";

const stating = (cells) => ({
  Requirements: [
    ["Agreement", ...Object.keys(cells)],
    ["CSA", ...Object.values(cells)],
  ],
});
const requirementOf = (cells) => bookWith(stating(cells)).agreements[0].requirement;

describe("what each route requires", () => {
  const both = { Exposure: 100, "VM Threshold": 30, IM: 50, "IM Threshold": 10, IA: 25 };

  it.each([
    [{ Route: "VM", Exposure: 100, "VM Threshold": 30 }, 70, null],
    [{ Route: "vm", Exposure: 0.3, Threshold: 0.1 }, 0.2, null],
    [{ Route: "VM", Exposure: -5 }, 0, null],
    [{ Route: "VM", Exposure: 100, "VM Threshold": "Infinity" }, 0, null],
    [{ Route: "SIMM", ...both }, 70, 40],
    [{ Route: "Grid", IM: 50 }, null, 50],
    [{ Route: "SIMM", IM: 50, "IM Threshold": 60 }, null, 0],
    [{ Route: "Legacy IA", ...both }, 70, 25],
    [{ Route: "LegacyIA", Exposure: -10, IA: 25 }, 0, 25],
    [{ Route: "LegacyIA", Exposure: -10, IA: 25, "Net IA": "Yes" }, 0, 15],
    [{ Route: "LegacyIA", Exposure: 20, "VM Threshold": 30, IA: 25, "Net IA": "Yes" }, 0, 15],
    [{ Route: "LegacyIA", ...both, "Net IA": "Yes" }, 70, 25],
    [{ Route: "LegacyIA", Exposure: 20, "VM Threshold": "Infinity", IA: 25, "Net IA": "Yes" }, 0, 0],
    [{ Route: "RQV", RQV: 80, Exposure: 5 }, 80, null],
    [{ Route: "RQV", RQV: 80, "RQV Side": "IM" }, null, 80],
    [{ Route: "Hybrid", ...both }, 70, 65],
    [{ Route: "Hybrid", ...both, "Hybrid Rule": "Distinct" }, 95, 40],
    [{ Route: "Hybrid", ...both, Exposure: 20, "Hybrid Rule": "Distinct" }, 25, 40],
    [{ Route: "Hybrid", ...both, Exposure: 20, "Hybrid Rule": "Distinct", "Net IA": "Yes" }, 15, 40],
    [{ Route: "Hybrid", ...both, "Hybrid Rule": "Allocated Margin Flow (IM/IA) Approach" }, 70, 40],
    [{ Route: "Hybrid", ...both, Exposure: 28, IA: 45, "Hybrid Rule": "Allocated", "Net IA": "Yes" }, 3, 40],
    [{ Route: "Hybrid", ...both, "Hybrid Rule": "Greater Of" }, 70, 40],
    [{ Route: "Hybrid", ...both, IA: 45, "Hybrid Rule": "Allocated" }, 75, 40],
    [{ Route: "Variation margin only", Exposure: 5 }, 5, null],
    [{ Route: "Reg IM", IM: 5 }, null, 5],
    [{ Exposure: 5 }, 5, null],
    [{ Exposure: 5, IM: 7 }, 5, 7],
    [{ Exposure: 5, IA: 7 }, 5, 7],
    [{ RQV: 5 }, 5, null],
    [{ Route: "Hybrid", IM: 50, "Hybrid Rule": "SIMM only" }, null, 50],
    [{ Route: "Hybrid", IA: 25, "Hybrid Rule": "Legacy only" }, null, 25],
    [{ Route: "Abstain", ...both }, null, null],
  ])("%j gives VM %p and IM %p", (cells, VM, IM) => expect(requirementOf(cells).required).toEqual({ VM, IM }));
});

it.each([
  [{ Route: "VM", Exposure: "-" }, /C2 Exposure is blank for CSA, and the VM route needs it/],
  [{ Route: "RQV" }, /RQV is blank/],
  [{ Route: "SIMM", Exposure: 5, IM: "" }, /D2 IM is blank for CSA, and no SIMM table has portfolio "CSA"/],
  [{ Route: "Grid" }, /IM is blank for CSA, and no CRIF table has Schedule trades/],
  [{ Route: "Hybrid", IM: 5 }, /IA is blank for CSA, and the Hybrid \(Sum\) route needs it/],
  [{ Route: "LegacyIA", IA: 5, "Net IA": "Yes" }, /Exposure is blank for CSA, and Net IA needs it/],
  [{ Route: "", Exposure: 5 }, /B2 Route is blank for CSA/],
  [{ Exposure: 5, RQV: 7 }, /has an RQV beside other amounts, and there is no Route column/],
  [{ Exposure: 5, IM: 6, IA: 7 }, /has both IM and IA/],
  [{ Exposure: 5, Kind: "Initial Margin" }, /"Kind" was not read, and it looks like Route/],
  [
    { Route: "Hybrid", IM: 6, IA: 7, "Hybrid Rule": "Distinct" },
    /Exposure is blank for CSA, and the Hybrid \(Distinct\)/,
  ],
  [{ Route: "Cleared", Exposure: 5 }, /B2 Route "Cleared" is not understood. Use VM, SIMM/],
  [{ Route: "SIMM", IM: -5 }, /C2 IM "-5" is negative/],
  [{ Route: "SIMM", IM: 5, Threshold: 50 }, /D2 "Threshold" for CSA could be for VM or for IM/],
  [{ Route: "VM", Exposure: "EUR 5" }, /C2 .* in EUR, but it is needed in USD/],
  [{ Route: "VM", Exposure: 5, Schedule: "Broad" }, /D2 No rule in Haircuts names the Schedule "Broad"/],
])("refuses %j", (cells, pattern) => expect(read(stating(cells)).errors).toEqual(saying(pattern)));

it.each([
  [{ Route: "VM", Exposure: 5, IM: 7 }, /D2 IM for CSA was ignored, since the VM route does not use it/],
  [{ Route: "RQV", RQV: 5, Exposure: 7 }, /D2 Exposure for CSA was ignored/],
  [{ Route: "VM", Exposure: "(5)" }, /C2 Exposure for CSA is negative/],
  [{ Route: "SIMM", IM: 5 }, /CSA VM holds collateral but has no stated requirement/],
  [
    { Route: "VM", Exposure: 5, "Eligible Currencies": "EUR", "FX Haircut": "100%" },
    /Nothing in the inventory is eligible for CSA VM/,
  ],
])("warns of %j", (cells, pattern) => expect(read(stating(cells)).warnings).toEqual(saying(pattern)));

it("reads an agreement's terms and provenance", () => {
  const terms = {
    MTA: 10,
    "IM MTA": 0,
    Rounding: 5,
    "FX Haircut (%)": 8,
    "Eligible Currencies": "usd; EUR",
    "Excluded Issuers": "A; B",
  };
  const more = {
    "Substitution Allowed": "no",
    "Max Tickets": 0,
    Priority: 2,
    Source: "Engine",
    Official: "Yes",
    Version: "2.6",
  };
  expect(bookWith(stating({ Route: "SIMM", IM: 5, ...terms, ...more })).agreements[0]).toMatchObject({
    ...{ schedule: "CSA", mta: { VM: 10, IM: 0 }, rounding: 5, fxHaircut: 0.08, eligibleCurrencies: ["USD", "EUR"] },
    ...{ excludedIssuers: ["A", "B"], substitutionAllowed: false, maxTickets: 0, priority: 2 },
    requirement: { source: "Engine", standing: "official", version: "2.6", valuationDate: "2026-12-18" },
  });
});

it("takes All for every currency of the inventory, not for the Albanian lek", () => {
  expect(
    bookWith(stating({ Route: "VM", Exposure: 5, "Eligible Currencies": "All" })).agreements[0].eligibleCurrencies,
  ).toEqual(["USD"]);
});

describe("an Agreements table", () => {
  it("is joined on Agreement", () => {
    const tables = {
      Requirements: "Agreement | Exposure\nCSA | 100",
      Agreements: "Agreement | Route | VM Threshold | MTA\n csa | VM | 30 | 5",
    };
    expect(bookWith(tables).agreements).toMatchObject([
      { name: "CSA", mta: { VM: 5, IM: 5 }, requirement: { required: { VM: 70 } } },
    ]);
  });

  it("may not contradict Requirements", () => {
    expect(read({ Agreements: "Agreement | Route\nCSA | RQV" }).errors).toEqual(
      saying(/Requirements!B2 Route for CSA has another value on "Agreements" in B2/),
    );
  });

  it("is missed where it lacks an agreement", () => {
    const { warnings } = read({ Agreements: "Agreement | Route | MTA\nOld | Abstain |" });
    expect(warnings).toEqual(saying(/CSA has no row in Agreements/, /Old has no row in Requirements/));
  });
});

it("refuses an agreement that is there twice", () => {
  expect(read({ Requirements: `${CLEAN.Requirements}\ncsa | VM | 1` }).errors).toEqual(
    saying(/A3 Agreement "csa" is a duplicate of the one in A2/),
  );
});

import { XMLParser } from "fast-xml-parser";
import Papa from "papaparse";
import { valueBook } from "../../src/book/valuation";
import { fileNamer, otherInstructions } from "../../src/day/instructions/file-names";
import { isIsin } from "../../src/day/instructions/identifiers";
import { instructionsOf } from "../../src/day/instructions/instruct";
import { quantityTypeOf } from "../../src/day/instructions/quantities";
import { ticketsOf } from "../../src/day/tickets";
import { simpleBook } from "../support/results";
import { saying } from "../support/typed-book";
import { BUND, DESK, messagesOf, PLAN, planOf, SHARE, SWAP } from "./books";

const OPTIONS = { party: "Our Fund", createdAt: new Date("2026-12-18T09:30:15.250Z") };

function instruct(format, changes = {}, holdings: object = PLAN) {
  const [valued, allocation] = planOf(holdings, changes);
  const result = instructionsOf(valued, allocation, { format, ...OPTIONS });
  const referenceOf = (action, id) =>
    ticketsOf(valued, allocation).find((t) => t.action === action && valued.book.positions[t.position].assetId === id)
      .reference;
  const textsOf = (kind) => result.files.filter((file) => file.kind === kind).map(({ text }) => text);
  return {
    ...result,
    referenceOf,
    textsOf,
    errors: messagesOf(result, "error"),
    warnings: messagesOf(result, "warning"),
  };
}

const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false });
const parsed = (xml) => parser.parse(xml).Document;
const rowsIn = (csv) => Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true }).data;
const accounts = (from, to) => ({ Accounts: DESK.Accounts.replace(from, to) });

describe("CSV", () => {
  test("each custodian has a file of its own tickets", () => {
    const { files, textsOf, referenceOf } = instruct("csv");
    expect(files.map(({ name }) => name.slice(17))).toEqual([
      "Bank.csv",
      "North.csv",
      "South.csv",
      "notice-Alpha-Bank.txt",
      "notice-Beta-Co.txt",
    ]);
    const [bank, north, south] = textsOf("csv").map(rowsIn);
    expect(north).toEqual([
      {
        Reference: referenceOf("Pledge", BUND),
        Action: "Pledge",
        Direction: "Deliver",
        "Trade Date": "2026-12-18",
        "Settle Date": "2026-12-18",
        "Asset ID": BUND,
        Quantity: "1000000",
        "Quantity Type": "Face Amount",
        Currency: "EUR",
        Custodian: "North",
        "Our Account": "0012345",
        "Our BIC": "",
        Counterparty: "Alpha Bank",
        "Their Account": "A-777",
        "Their BIC": "DEUTDEFF",
        "Place of Settlement": "DAKVDEFFXXX",
        Agreement: "A",
        Side: "VM",
        Ticket: "2",
        Wave: "1",
        "Waits For": "",
        Cycle: "",
      },
    ]);
    expect(south).toMatchObject([{ Quantity: "2000", "Quantity Type": "Units", "Their Account": "B-888" }]);
    expect(bank).toMatchObject([
      { Direction: "Deliver", Quantity: "10000000", Currency: "JPY", "Their Account": "5550001" },
      {
        Direction: "Receive",
        Quantity: "800000.00",
        "Our Account": "DE89370400440532013000",
        "Waits For": north[0].Reference,
      },
    ]);
  });

  test.each(["=1+1", "+SUM(A1)", "-2+3", "@cmd"])("the name %s stays text", (name) => {
    const { textsOf } = instruct("csv", {
      Requirements: DESK.Requirements.replace("Alpha Bank", `"${name};=1, ""é"""`),
    });
    expect(rowsIn(textsOf("csv")[1])[0].Counterparty).toBe(`'${name};=1, "é"`);
    expect(textsOf("csv").map((text) => text.startsWith("\uFEFF"))).toEqual([true, true, false]);
  });
});

describe("ISO 20022", () => {
  test("a pledge of a bond is a free delivery of its face amount", () => {
    const { textsOf, referenceOf } = instruct("iso20022");
    const [bond, share] = textsOf("sese.023").map(parsed);
    expect(bond).toEqual({
      "@_xmlns": "urn:iso:std:iso:20022:tech:xsd:sese.023.001.11",
      SctiesSttlmTxInstr: {
        TxId: referenceOf("Pledge", BUND),
        SttlmTpAndAddtlParams: { SctiesMvmntTp: "DELI", Pmt: "FREE" },
        TradDtls: { TradDt: { Dt: { Dt: "2026-12-18" } }, SttlmDt: { Dt: { Dt: "2026-12-18" } } },
        FinInstrmId: { ISIN: BUND },
        QtyAndAcctDtls: { SttlmQty: { Qty: { FaceAmt: "1000000" } }, SfkpgAcct: { Id: "0012345" } },
        SttlmParams: { SctiesTxTp: { Cd: "COLO" } },
        RcvgSttlmPties: {
          Dpstry: { Id: { AnyBIC: "DAKVDEFFXXX" } },
          Pty1: { Id: { AnyBIC: "DEUTDEFF" }, SfkpgAcct: { Id: "A-777" } },
        },
      },
    });
    expect(share.SctiesSttlmTxInstr.QtyAndAcctDtls.SttlmQty.Qty).toEqual({ Unit: "2000" });
  });

  test("a recall is a receipt, linked to what it waits for at its custodian and held for the rest", () => {
    const holds = { Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},1000000` };
    const recallIn = (changes) => {
      const result = instruct("iso20022", { ...holds, ...changes }, { A: { [SHARE]: 5000 }, B: { EUR: 400_000 } });
      return { ...result, recall: parsed(result.textsOf("sese.023")[1]).SctiesSttlmTxInstr };
    };
    const apart = recallIn({});
    expect(apart.recall).toMatchObject({
      SttlmTpAndAddtlParams: { SctiesMvmntTp: "RECE" },
      SttlmParams: { HldInd: { Ind: "true" }, SctiesTxTp: { Cd: "COLO" } },
      DlvrgSttlmPties: { Pty1: { SfkpgAcct: { Id: "A-777" } } },
    });
    expect(apart.recall).not.toHaveProperty("Lnkgs");
    expect(apart.warnings).toEqual(saying(/1 instruction must wait .* on hold/));
    expect(apart.files[1].name).toContain(`${apart.referenceOf("Recall", BUND)}-on-hold.xml`);
    const { recall, referenceOf, warnings } = recallIn({ Inventory: DESK.Inventory.replace("South", "North") });
    expect(recall.Lnkgs).toEqual({ PrcgPos: { Cd: "AFTE" }, Ref: { SctiesSttlmTxId: referenceOf("Pledge", SHARE) } });
    expect([recall.SttlmParams.HldInd, warnings]).toEqual([undefined, []]);
  });

  test("the instructions of a cycle are each linked with the others", () => {
    const messages = instruct("iso20022", SWAP.book, SWAP.plan)
      .textsOf("sese.023")
      .map((xml) => parsed(xml).SctiesSttlmTxInstr);
    expect(messages).toHaveLength(4);
    for (const { TxId, Lnkgs } of messages) {
      const others = messages.filter((other) => other.TxId !== TxId);
      expect(Lnkgs).toEqual(others.map((other) => ({ PrcgPos: { Cd: "WITH" }, Ref: { SctiesSttlmTxId: other.TxId } })));
    }
  });

  test("one account's payments are one message, with each currency's own decimals", () => {
    const plan = { A: { EUR: 800_000.1 }, B: { EUR: 320_000.2, JPY: 10_000_000 } };
    const { textsOf } = instruct("iso20022", {}, plan);
    expect(textsOf("pain.001")).toHaveLength(1);
    const { GrpHdr, PmtInf } = parsed(textsOf("pain.001")[0]).CstmrCdtTrfInitn;
    expect(GrpHdr).toMatchObject({ CreDtTm: "2026-12-18T09:30:15Z", NbOfTxs: "3", CtrlSum: "10320000.3" });
    expect(PmtInf).toMatchObject([
      {
        NbOfTxs: "2",
        CtrlSum: "320000.3",
        ReqdExctnDt: { Dt: "2026-12-18" },
        Dbtr: { Nm: "Our Fund" },
        DbtrAcct: { Id: { IBAN: "DE89370400440532013000" }, Ccy: "EUR" },
        DbtrAgt: { FinInstnId: { BICFI: "COBADEFF" } },
        CdtTrfTxInf: [
          {
            Amt: { InstdAmt: { "@_Ccy": "EUR", "#text": "0.10" } },
            CdtrAgt: { FinInstnId: { BICFI: "NWBKGB2L" } },
            Cdtr: { Nm: "Alpha Bank" },
            CdtrAcct: { Id: { IBAN: "GB82WEST12345698765432" } },
          },
          { Amt: { InstdAmt: { "#text": "320000.20" } }, CdtrAcct: { Id: { Othr: { Id: "5550001" } } } },
        ],
      },
      { CdtTrfTxInf: { Amt: { InstdAmt: { "@_Ccy": "JPY", "#text": "10000000" } }, Cdtr: { Nm: "Beta & Co" } } },
    ]);
  });

  test("a payment that needs recalled cash gets a warning", () => {
    const allPosted = { Inventory: DESK.Inventory.replace("EUR,4000000", "EUR,800000") };
    const plan = { A: { [BUND]: 1_000_000 }, B: { EUR: 320_000, JPY: 10_000_000 } };
    const { warnings, referenceOf } = instruct("iso20022", allPosted, plan);
    expect(warnings).toEqual(saying(new RegExp(`cannot be put on hold: ${referenceOf("Pledge", "EUR")}\\. `)));
  });

  test("cash that comes back is a notice to receive", () => {
    const { textsOf, referenceOf } = instruct("iso20022");
    expect(parsed(textsOf("camt.057")[0]).NtfctnToRcv.Ntfctn).toMatchObject({
      Acct: { Id: { IBAN: "DE89370400440532013000" } },
      AcctSvcr: { FinInstnId: { BICFI: "COBADEFF" } },
      Itm: {
        EndToEndId: referenceOf("Recall", "EUR"),
        Amt: { "@_Ccy": "EUR", "#text": "800000.00" },
        XpctdValDt: "2026-12-18",
        Dbtr: { Pty: { Nm: "Alpha Bank" } },
        DbtrAgt: { FinInstnId: { BICFI: "NWBKGB2L" } },
      },
    });
  });

  test("markup and entities in a name stay text", () => {
    const name = "</Nm><x a='1'> &amp; &lt; &nbsp; ]]>";
    const { textsOf } = instruct("iso20022", { Requirements: DESK.Requirements.replace("Beta & Co", `"${name}"`) });
    expect(textsOf("pain.001")[0]).toContain(
      "<Nm>&lt;/Nm&gt;&lt;x a='1'&gt; &amp;amp; &amp;lt; &amp;nbsp; ]]&gt;</Nm>",
    );
  });
});

describe("bad details name their cell, and give no file", () => {
  const inventory = (from, to) => ({ Inventory: DESK.Inventory.replace(from, to) });
  test.each([
    ["no Accounts", "csv", { Accounts: null }, /^Accounts! The book has no Accounts table/],
    ["no row", "csv", accounts(/B,,,.*\n/, ""), /^Requirements!A3 Accounts has no row for B VM at South/],
    ["a blank account", "csv", accounts("A-777", ""), /^Accounts!F2 Their Account is blank/],
    ["a blank BIC", "iso20022", accounts("COBADEFF", ""), /^Accounts!E4 Our BIC is blank/],
    ["a short BIC", "csv", accounts("BNPAFRPP", "BNPAFRP"), /^Accounts!G3 Their BIC "BNPAFRP" is not a BIC/],
    ["a BIC of no country", "iso20022", accounts("DAKVDEFFXXX", "DAKVQQFF"), /^Accounts!H2 Place of Settlement/],
    ["an IBAN's check digits", "csv", accounts("GB82", "GB83"), /^Accounts!F4 .* not a valid IBAN/],
    ["an IBAN's length", "iso20022", accounts("98765432", "9876543"), /^Accounts!F4 .* not a valid IBAN/],
    ["a long account", "iso20022", accounts("A-777", "X".repeat(36)), /^Accounts!F2 .* longer than the 35/],
    [
      "two rows as specific",
      "csv",
      { Accounts: `${DESK.Accounts}\n,,North,1,,2,,` },
      /^Accounts!A2 .* A6 both fit A VM at North/,
    ],
  ])("%s", (_, format, changes, message) => {
    const { files, errors } = instruct(format, changes);
    expect([files, errors]).toEqual([[], saying(message)]);
  });

  test.each([
    ["US0378331006", "csv", [/^Inventory!A3 .* check digit/]],
    ["CORPBOND2031", "csv", []],
    ["APPLE", "iso20022", [/^Inventory!A3 "APPLE" is not an ISIN/]],
  ])("the asset %s in %s", (id, format, messages) => {
    const { errors } = instruct(format, inventory(SHARE, id), { ...PLAN, B: { [id]: 2500 } });
    expect(errors).toEqual(saying(...messages));
  });

  test("a fraction of a yen", () => {
    const { errors } = instruct("csv", inventory("Bank,1,", "Bank,0.5,"), { ...PLAN, B: { JPY: 50_000_000.5 } });
    expect(errors).toEqual(saying(/^Inventory!A5 A movement of 50000000.5 in JPY has more than 0 decimals/));
  });
});

describe("the plan", () => {
  test("that is short is instructed with a warning, and its notice says by how much", () => {
    const { warnings, textsOf } = instruct("iso20022", {}, { ...PLAN, B: { [SHARE]: 2000 } });
    expect(warnings).toEqual(saying(/B VM is 100,000.00 USD short/));
    expect(textsOf("notice")[1]).toContain("This leaves USD 100,000.00 still to be delivered.");
  });

  test("that breaks another rule is refused", () => {
    const { files, errors } = instruct("csv", {}, { ...PLAN, A: { [BUND]: 1_000_001 } });
    expect([files, errors]).toEqual([[], saying(/breaks a rule.*lots of 1,000/)]);
  });

  test("of a scenario is refused", () => {
    const [{ book }, allocation] = planOf(PLAN);
    const shocked = valueBook({ ...book, settings: { ...book.settings, scenario: "Crash" } });
    const result = instructionsOf(shocked, allocation, { format: "csv" });
    expect([result.files, messagesOf(result, "error")]).toEqual([[], saying(/scenario "Crash"/)]);
  });
});

test("a notice tells a counterparty of its own tickets alone", () => {
  const { textsOf, referenceOf } = instruct("csv");
  expect(textsOf("notice")[0].split("\n")).toEqual([
    "Subject: Collateral movements, valuation date 2026-12-18",
    "",
    "We propose these collateral movements for the valuation date 2026-12-18.",
    "",
    "A VM",
    `- We will deliver EUR 1,000,000 face of ${BUND}, to settle on 2026-12-18. Reference ${referenceOf("Pledge", BUND)}.`,
    `- Please return EUR 800,000.00 in cash, to settle on 2026-12-18. Reference ${referenceOf("Recall", "EUR")}.`,
    "",
    "Please confirm.",
    "",
  ]);
});

test("ISINs pass their check, and fail it with a digit changed", () => {
  const published = [SHARE, BUND, "AU0000XVGZA3", "GB0002634946"];
  expect(published.map(isIsin)).toEqual([true, true, true, true]);
  expect(["US0378331015", "AU0000XVGZA4", "US037833100"].map(isIsin)).toEqual([false, false, false]);
});

test.each([
  ["Government,1000000,98.5,,Per 100,2030-01-01", "Face Amount"],
  ["Government,1000000,,985000,,2030-01-01", "Face Amount"],
  ["AT1,1000000,98.5,,Per 100,", "Face Amount"],
  ["Corporate,1000,985,,Unit,2030-01-01", "Units"],
  ["Equity,100,,250,,", "Units"],
  ["Government MMF,1000000,1,,Unit,", "Units"],
  ["Cash,1000,,,,", "Cash"],
])("%s is stated in %s", (row, type) => {
  const inventory = `Asset ID,Currency,Asset Class,Quantity,Price,Market Value,Price Basis,Maturity\nX,USD,${row}`;
  expect(quantityTypeOf(simpleBook({ Inventory: inventory, Posted: null }).positions[0])).toBe(type);
});

describe("file names", () => {
  const [PLAN_A, PLAN_B] = ["C261218AAAAAAAAA", "C261218BBBBBBBBB"];

  test("hold no path, and differ where case is ignored", () => {
    const nameOf = fileNamer(PLAN_A);
    const names = ["../../etc/x", "A/B", "a\\b", "Société Générale", "?*", "x".repeat(300)].map((label) =>
      nameOf(label, "csv"),
    );
    const stems = ["etc-x", "A-B", "a-b-2", "Société-Générale", "unnamed", "x".repeat(40)];
    expect(names).toEqual(stems.map((stem) => `${PLAN_A}-${stem}.csv`));
  });

  test("show another plan's files, and this plan's that would be left over", () => {
    const present = [
      "book.xlsx",
      `${PLAN_A}-North.csv`,
      `${PLAN_A}-Old.csv`,
      `${PLAN_A}-sese.xml`,
      `${PLAN_B}-sese.xml`,
    ];
    expect(otherInstructions(present, [`${PLAN_A}-North.csv`])).toEqual([`${PLAN_A}-Old.csv`, `${PLAN_B}-sese.xml`]);
  });
});

import { valueBook } from "../../src/book/valuation";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { readBook } from "../../src/reading/read-book";
import { csvFiles, simpleBook } from "../support/results";

/** Two ISINs with sound check digits, for a bond and a share. */
export const [BUND, SHARE] = ["DE0001102580", "US0378331005"];

/** Friday 18 December 2026. A unit of the bond is worth 1 dollar, a share 200, a euro 1.25, and 100 yen 1. */
export const DESK = {
  Inventory: `Asset ID,Asset Class,Currency,Quantity,Price,Maturity,Custodian,Lot Size,Funding bps
    ${BUND},Government,EUR,5000000,80,2032-02-15,North,1000,10
    ${SHARE},Equity,USD,10000,200,,South,1,20
    EUR,Cash,EUR,4000000,,,Bank,0.01,50
    JPY,Cash,JPY,900000000,,,Bank,1,50`,
  Haircuts: "Asset Class,Haircut\nCash,0%\nGovernment,0%\nEquity,0%",
  Requirements: "Agreement,Counterparty,Route,Exposure\nA,Alpha Bank,VM,1000000\nB,Beta & Co,VM,500000",
  Posted: "Agreement,Side,Asset ID,Quantity\nA,VM,EUR,800000",
  FX: "Currency,Rate\nEUR,1.25\nJPY,0.01",
  Settings: "Setting,Value\nValuation Date,2026-12-18\nReporting Currency,USD",
  Accounts: `Agreement,Side,Custodian,Our Account,Our BIC,Their Account,Their BIC,Place of Settlement
    A,,,0012345,,A-777,DEUTDEFF,DAKVDEFFXXX
    B,,,0012345,,B-888,BNPAFRPP,DAKVDEFFXXX
    A,,Bank,DE89 3704 0044 0532 0130 00,COBADEFF,GB82WEST12345698765432,NWBKGB2L,
    B,,Bank,DE89370400440532013000,COBADEFF,5550001,BOTKJPJT,`,
};

/** `holdings` gives each agreement's VM account afterwards, by Asset ID. */
export function planIn(book, holdings) {
  const indexOf = (id) => book.positions.findIndex(({ assetId }) => assetId === id);
  const allocation = book.agreements.flatMap(({ name }) => [
    new Map(Object.entries<number>(holdings[name] ?? {}).map(([id, quantity]) => [indexOf(id), quantity])),
    new Map(),
  ]);
  return [valueBook(book), allocation] as const;
}

export const planOf = (holdings, changes = {}) => planIn(simpleBook({ ...DESK, ...changes }), holdings);

/** A takes the bond for its euros, and B's call is met in shares and yen. */
export const PLAN = { A: { [BUND]: 1_000_000 }, B: { [SHARE]: 2000, JPY: 10_000_000 } };

export const messagesOf = ({ problems }, severity) =>
  problems
    .filter((problem) => problem.severity === severity)
    .map(({ table, sheet, cell, message }) => `${sheet ?? table}!${cell ?? ""} ${message}`);

/** Two accounts at one custodian exchange all that there is of two assets, so the four tickets are a cycle. */
export const SWAP = {
  book: {
    Inventory: DESK.Inventory.replace("5000000", "2000000").replace("South", "North"),
    Requirements: "Agreement,Route,Exposure\nA,VM,2000000\nB,VM,2000000",
    Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},2000000\nB,VM,${SHARE},10000`,
  },
  plan: { A: { [SHARE]: 10_000 }, B: { [BUND]: 2_000_000 } },
};

/** The desk's workbook with some tables replaced, as it is read, errors or not. */
export function presentOf(changes = {}) {
  const workbook = workbookFromFiles(csvFiles({ ...DESK, ...changes }));
  return { workbook, ...readBook(workbook) };
}

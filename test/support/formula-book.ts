const rows = (text: string) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(","));

/**
 * A book small enough to work out on paper. Carry is market value × bps / 120,000, and a euro is 1.25 dollars.
 *
 *   account    required     held                             target
 *   ALDER VM   2,254,321    2,000,000                        2,260,000: the call rounds up to 260,000
 *   ALDER IM   1,000,000    1,000,000 × 0.985 × 0.98         965,300: the call of 34,700 is under the MTA
 *   BIRCH VM   EUR 600,000  EUR 1,000,000 × 0.98 = 980,000   EUR 600,000, which is 750,000 dollars
 */
export const FORMULA_BOOK = {
  Inventory: rows(`
    Asset ID,Asset Class,Issuer,Currency,Maturity,Custodian,Quantity,Price,Lot Size,Funding bps
    CASH-USD,Cash,,USD,,North,5000000,,10000,60
    UST-28,Government,United States,USD,2028-06-30,North,4000000,98.5,1000,30
    UST-28,Government,United States,USD,2028-06-30,South,1000000,98.5,1000,36
    BUND-31,Government,Germany,EUR,2031-02-15,South,2000000,100,1000,24
    ALDER-29,Corporate,Alder Bank,USD,2029-03-01,North,1000000,100,1000,6
    ACME,Equity,Acme,USD,,North,10000,50,1,3`),
  Haircuts: rows(`
    Asset Class,Haircut
    Cash,0%
    Government,2%
    Corporate,8%`),
  Requirements: rows(`
    Agreement,Counterparty,Route,Currency,Exposure,IM,IM Threshold,MTA,Rounding,FX Haircut
    ALDER,Alder Bank,SIMM,USD,2254321,1500000,500000,100000,10000,8%
    BIRCH,Birch Markets,VM,EUR,600000,,,50000,10000,8%`),
  Posted: rows(`
    Agreement,Side,Asset ID,Custodian,Quantity
    ALDER,VM,CASH-USD,North,2000000
    ALDER,IM,UST-28,North,1000000
    BIRCH,VM,BUND-31,South,1000000`),
  FX: rows(`
    Currency,Rate
    EUR,1.25`),
  Settings: rows(`
    Setting,Value
    Valuation Date,2026-12-18
    Reporting Currency,USD`),
};

/** Today's allocation, with ALDER's VM call met in cash. */
export const CALL_MET = [
  ["Agreement", "Side", "Asset ID", "Custodian", "Quantity"],
  ["ALDER", "VM", "CASH-USD", "North", 2_260_000],
  ["ALDER", "IM", "UST-28", "North", 1_000_000],
  ["BIRCH", "VM", "BUND-31", "South", 1_000_000],
];

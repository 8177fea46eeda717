import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import Papa from "papaparse";

type Row = Record<string, string>;

const SCENARIOS = `Scenario,Shock,Size,Group By,Value
Yields +100 bps,Yield,100 bps,,
Yields -100 bps,Yield,-100 bps,,
Yields +250 bps,Yield,250 bps,,
Equities -30%,Price,-30%,Asset Class,Equity
USD -10%,FX,-10%,Currency,USD
Haircuts +5 points,Haircut,5 points,,
`;

const YEAR = 365.25 * 86_400_000;

/**
 * Copies a folder of CSV files, and adds six scenarios and what they need. A bond's Duration is 0.8 of its years to
 * maturity. Exposure moves by 0.2% of itself for a basis point: with yields in three agreements of four, and against them in the fourth.
 */
export function writeStressBook(from: string, to: string): void {
  cpSync(from, to, { recursive: true });
  const rowsOf = (table: string): Row[] =>
    Papa.parse<Row>(readFileSync(path.join(from, `${table}.csv`), "utf8"), { header: true, skipEmptyLines: true }).data;
  const addColumn = (table: string, column: string, cellOf: (row: Row, index: number) => string): void =>
    writeFileSync(
      path.join(to, `${table}.csv`),
      Papa.unparse(rowsOf(table).map((row, index) => ({ ...row, [column]: cellOf(row, index) }))),
    );
  const today = Date.parse(rowsOf("Settings").find((row) => row.Setting === "Valuation Date")!.Value);
  addColumn("Inventory", "Duration", ({ Maturity }) =>
    Maturity ? ((0.8 * (Date.parse(Maturity) - today)) / YEAR).toFixed(2) : "",
  );
  addColumn("Requirements", "DV01", ({ Exposure }, index) =>
    Exposure ? ((index % 4 === 3 ? -0.002 : 0.002) * Number(Exposure)).toFixed(0) : "",
  );
  writeFileSync(path.join(to, "Scenarios.csv"), SCENARIOS);
}

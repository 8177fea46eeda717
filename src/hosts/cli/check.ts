/** The two commands that judge an allocation and search for none. */
import type { Command } from "commander";
import { checkReport } from "../../report/json";
import type { AccountReport, CheckReport, Verification } from "../../report/json-types";
import { callTermColumns } from "../../report/sheets/coverage";
import { freeRows } from "../../report/sheets/liquidity";
import { tableOf } from "../../report/table";
import { HQLA_NOTE } from "../../report/verdict";
import { COST_TERMS } from "../../rules/terms";
import { loadBook, verifyFile } from "../files/open";
import { nodeSolvers } from "../worker/solvers-node";
import { BOOK_HELP, exitWith, JSON_HELP } from "./command";
import { print, printJson, printTable, sayProblems } from "./print";

interface Flags {
  readonly json?: boolean;
}

const hasOnlyCall = ({ agreedCall, disputed }: AccountReport): boolean =>
  agreedCall !== undefined && disputed === undefined;

function printFigures({ accounts, objective }: CheckReport): void {
  printTable(
    tableOf("Coverage", accounts, [
      ["Account", "text", ({ agreement, side }) => `${agreement} ${side}`],
      ["Required", "money", (account) => (hasOnlyCall(account) ? null : account.required)],
      ["Held", "money", ({ held }) => held],
      ["Target", "money", ({ target }) => target],
      ["Shortfall", "money", ({ shortfall }) => shortfall],
      ...callTermColumns(accounts, (account) => account),
      ["Note", "text", ({ note }) => note],
    ]),
  );
  printTable(
    tableOf(
      "Cost",
      [...COST_TERMS, { key: "total", label: "Total" } as const],
      [
        ["Term", "text", ({ label }) => label],
        ["Cost", "money", ({ key }) => objective[key]],
      ],
    ),
  );
}

function printLiquidity({ reserves, free }: CheckReport): void {
  printTable(
    tableOf("Reserves", reserves, [
      ["Reserve", "text", ({ reserve }) => reserve],
      ["Minimum", "money", ({ minimum }) => minimum],
      ["Free", "money", ({ value }) => value],
    ]),
  );
  printTable(
    tableOf("Market value free", freeRows(free), [
      ["Asset Class", "text", ({ assetClass }) => assetClass],
      ["Free", "money", ({ before }) => before],
    ]),
  );
  if (free.hqla) print(`\n${HQLA_NOTE}`);
}

function printTieOut({ totals, unreadColumns, currency }: CheckReport): void {
  const sum = (field: "positions" | "marketValue"): number => totals.reduce((total, row) => total + row[field], 0);
  const all = {
    assetClass: "Total",
    currency: "",
    positions: sum("positions"),
    localValue: null,
    marketValue: sum("marketValue"),
  };
  printTable(
    tableOf(
      "Market value held",
      [...totals, all],
      [
        ["Asset Class", "text", (row) => row.assetClass],
        ["Currency", "text", (row) => row.currency],
        ["Positions", "integer", (row) => row.positions],
        ["In that currency", "money", (row) => row.localValue],
        [`In ${currency}`, "money", (row) => row.marketValue],
      ],
    ),
  );
  const lines = unreadColumns.map(({ sheet, headers }) => `  ${sheet}: ${headers.join(", ")}`);
  print(lines.length > 0 ? `\nColumns that were not read\n${lines.join("\n")}` : "\nEvery column was read.");
}

function conclude(report: CheckReport | Verification, { json }: Flags): void {
  sayProblems(report.problems);
  if (json) printJson(report);
  else if (report.status !== "invalid") print(report.headline);
  exitWith(report.status);
}

export function addCheckCommands(program: Command): void {
  program
    .command("check")
    .description("judge what is posted today, with no search")
    .argument("<book>", BOOK_HELP)
    .option("--json", JSON_HELP)
    .action(async (file: string, flags: Flags) => {
      const report = await checkReport(loadBook(file), nodeSolvers());
      conclude(report, flags);
      if (flags.json) return;
      printFigures(report);
      printLiquidity(report);
      printTieOut(report);
    });
  program
    .command("verify")
    .description("check an exported result from the file alone")
    .argument("<file>", "a result workbook (.xlsx) or an audit pack (.json)")
    .option("--json", JSON_HELP)
    .action(async (file: string, flags: Flags) => {
      const verification = await verifyFile(file, nodeSolvers());
      conclude(verification, flags);
      if (flags.json || !verification.intact) return;
      print(`\nWhat this does not prove:\n${verification.caveats.map((caveat) => `- ${caveat}`).join("\n")}`);
    });
}

import { type Line, linesOf } from "../../book/allocation";
import type { ValuedBook } from "../../book/valuation";
import { COST_PARTS, costOfPart } from "../../rules/terms";
import type { Plan, RunResult } from "../../search/result";
import type { OutputSheet } from "../../tables/layout";
import { frontierProof, passesTicketCap } from "../kpis";
import { accountColumns, type Column, positionColumns, resultSheet, tableOf, yesNo } from "../table";

export function plansSheet({ book, accounts }: ValuedBook, result: RunResult): OutputSheet {
  const { best, frontier, alternatives } = result;
  const figures: Column<Plan>[] = [
    ["Tickets", "integer", ({ assessment }) => assessment.tickets],
    ["Cost", "money", ({ assessment }) => assessment.cost.total],
    ["More Than Best", "money", ({ assessment }) => assessment.cost.total - best.assessment.cost.total],
    ...COST_PARTS.map(({ key, label }): Column<Plan> => [label, "money", (p) => costOfPart(p.assessment.cost, key)]),
  ];
  const differences = alternatives.flatMap((plan, index) =>
    linesOf(best.allocation, plan.allocation)
      .filter(({ before, after }) => before !== after)
      .map((line) => ({ ...line, alternative: index + 1 })),
  );
  const note =
    frontier.length + alternatives.length
      ? "Other certified plans. To write one out, pick it in the task pane, or give the command line its Max Tickets."
      : "The run found no other plan.";
  return resultSheet(
    "Plans",
    [note],
    [
      {
        ...tableOf("Cost against tickets", frontier, [
          ["Point", "integer", (plan) => frontier.indexOf(plan) + 1],
          ...figures,
          ["Within Max Tickets", "text", (plan) => yesNo(!passesTicketCap(result, plan))],
          ["Gap at These Tickets", "percent", (plan) => frontierProof(result, plan).gap],
        ]),
        charts: [{ type: "scatter", title: "Cost against tickets", category: 1, series: [2] }],
      },
      tableOf("Alternatives", alternatives, [
        ["Alternative", "integer", (plan) => alternatives.indexOf(plan) + 1],
        ...figures,
      ]),
      tableOf("Where the alternatives differ", differences, [
        ["Alternative", "integer", (line) => line.alternative],
        ...accountColumns((line: Line) => accounts[line.account]),
        ...positionColumns((line: Line) => book.positions[line.position]),
        ["In Best Plan", "quantity", (line) => line.before],
        ["In Alternative", "quantity", (line) => line.after],
      ]),
    ],
  );
}

import { BREACHES } from "../rules/rules";
import { COST_TERMS } from "../rules/terms";
import { nameKey } from "../tables/names";
import { type Argument, FormulaError, isBlank, quoted, type RangeArgument, type Spill } from "./arguments";
import { type PreparedBook, proxyLabelOf } from "./prepared-book";

const COST_LINES = [...COST_TERMS, { key: "total", label: "Total" }] as const;

export function cost(prepared: PreparedBook, allocation: RangeArgument | null, term: Argument): Spill {
  const { cost } = prepared.assess(allocation);
  // Overshoot is measured from a target, so a proxy's figure is in the cost too.
  const label = prepared.accounts.map(proxyLabelOf).find(Boolean);
  if (isBlank(term)) {
    const rows = COST_LINES.map(({ key, label }) => [label, cost[key]]);
    return [
      ["Term", `Cost (${prepared.book.settings.reportingCurrency})`],
      ...rows,
      ...(label ? [["Note", label]] : []),
    ];
  }
  const line = COST_LINES.find(({ key }) => key === nameKey(String(term)));
  if (line) return [label ? [cost[line.key], label] : [cost[line.key]]];
  throw new FormulaError(
    `Term must be one of ${COST_LINES.map(({ label }) => label).join(", ")}, not ${quoted(term)}.`,
  );
}

export function check(prepared: PreparedBook, allocation: RangeArgument | null): Spill {
  const { breaches } = prepared.assess(allocation);
  if (!breaches.length) return [["No breaches"]];
  const rows = breaches.map(({ code, account, message }) => {
    const label = account === undefined ? "" : proxyLabelOf(prepared.accounts[account]);
    return [BREACHES[code].rule, code, label ? `${message} ${label}.` : message];
  });
  return [["Rule", "Code", "Breach"], ...rows];
}

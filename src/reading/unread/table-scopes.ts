/** What "not ours, not live or not today's" means for each table. */
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import { type Row, type Table, withValues } from "../../tables/records";
import type { Columns } from "../../tables/spec";
import { quoted } from "../../tables/values/cells";
import { formatMoney, formatQuantity } from "../../tables/wording";
import type { PENDING } from "../columns/day";
import type { INVENTORY } from "../columns/inventory";
import type { FX, POSTED } from "../columns/optional";
import type { REQUIREMENTS } from "../columns/requirements";
import { knownNames } from "../known-names";
import { unreadColumns } from "./columns";
import { rowsOutOfScope, type ScopeRules } from "./scope";
import { saysWePay } from "./scope-words";

export const HOLDINGS_SCOPE: ScopeRules<typeof INVENTORY.columns> = {
  keyOf: ({ values }) => `${values.assetId}\n${values.custodian}`,
  describe: ({ values }) => `we hold ${formatQuantity(values.quantity ?? 0)} of ${values.assetId}, and may post it`,
  leftOut: "not in the inventory",
  isHoldings: true,
};

export const POSTED_SCOPE: ScopeRules<typeof POSTED.columns> = {
  keyOf: ({ values }) => [values.agreement, values.side, values.assetId, values.custodian].join("\n"),
  describe: ({ values }) =>
    `${formatQuantity(values.quantity ?? 0)} of ${values.assetId} is posted to ${values.agreement} ${values.side}`,
  leftOut: "not posted by us",
  hasDirection: true,
  isNarrow: true,
  isSettled: true,
};

export const PENDING_SCOPE: ScopeRules<typeof PENDING.columns> = {
  keyOf: ({ index }) => String(index),
  describe: ({ values }) => `a transfer of ${values.assetId} for ${values.agreement} ${values.side} is on its way`,
};

export const FX_SCOPE: ScopeRules<typeof FX.columns> = {
  keyOf: ({ values }) => JSON.stringify([values.currency, values.base]),
  describe: ({ values }) => `the rate of ${values.rate} is used`,
};

/** Rules that differ only in an unread column are a matter for `checkConditions`, so here each row stands alone. */
export const rulesScope = <C extends Columns>(): ScopeRules<C> => ({
  keyOf: ({ index }) => String(index),
  describe: () => "the rule applies",
  leftOut: "the rule does not apply",
});

type AgreementColumns = typeof REQUIREMENTS.columns;

const CALLS_SCOPE: ScopeRules<AgreementColumns> = {
  keyOf: ({ values }) => values.agreement ?? "",
  describe: ({ values }) => {
    const amount = values.vmCall ?? values.imCall ?? values.exposure ?? values.rqv ?? values.im ?? values.ia;
    return amount === null
      ? `${values.agreement} is optimised`
      : `we owe ${formatMoney(amount)} under ${values.agreement}`;
  },
  leftOut: "nothing is delivered for it, and what is posted stays",
  hasDirection: true,
};

const OWED_TO_US = /(?:our|my) favou?r|receiv|to us\b|we are owed|they owe/i;

/** A file may sign its amounts the other way round from us, as its header or a column of directions shows. */
function withOurSign(table: Table<AgreementColumns>, log: ProblemLog): readonly Row<AgreementColumns>[] {
  const unread = unreadColumns(table);
  return table.rows.map((row, n) => {
    const exposure = row.values.exposure ?? 0;
    const header = row.header("exposure");
    if (header && exposure !== 0 && OWED_TO_US.test(header.text)) {
      const answer = log.ask(row.place("exposure"), {
        topic: "Sign",
        column: header.label,
        content: formatMoney(exposure),
        text: `The header ${quoted(header.text)} suggests amounts owed to us, but Exposure is positive when we owe. Who owes a positive amount?`,
        choices: [
          { value: "They owe", label: "They owe", outcome: `Exposure of ${formatMoney(-exposure)}` },
          { value: "We owe", label: "We owe", outcome: `Exposure of ${formatMoney(exposure)}` },
        ],
      });
      return answer === "They owe" ? withValues(row, { exposure: -exposure }) : row;
    }
    const column = exposure < 0 && unread.find(({ texts }) => saysWePay(texts[n]));
    if (!column) return row;
    const answer = log.ask(row.place("exposure"), {
      topic: "Sign",
      column: "Exposure",
      subject: column.texts[n],
      content: formatMoney(exposure),
      text: `Exposure for ${row.values.agreement} is negative, which means that we are owed, but ${quoted(column.label)} says ${quoted(column.texts[n])}. Who owes?`,
      choices: [
        { value: "We owe", label: "We owe", outcome: `Exposure of ${formatMoney(-exposure)}` },
        { value: "They owe", label: "They owe", outcome: "nothing is required of us" },
      ],
    });
    return answer === "We owe" ? withValues(row, { exposure: -exposure }) : row;
  });
}

/**
 * Only a stated figure releases collateral. So an agreement whose every row is left out stays in the book, on the
 * Abstain route, and keeps what is posted.
 */
export function callsInScope(
  table: Table<AgreementColumns>,
  valuationDate: string,
  log: ProblemLog,
): { table: Table<AgreementColumns>; abstaining: string[] } {
  const signed = { ...table, rows: withOurSign(table, log) };
  const { has: isCounterparty } = knownNames(table.rows.map(({ values }) => values.counterparty));
  const out = rowsOutOfScope(signed, { ...CALLS_SCOPE, isCounterparty }, valuationDate, log);
  const nameOf = (row: Row<AgreementColumns>): string => nameKey(CALLS_SCOPE.keyOf(row));
  const named = new Set(signed.rows.filter((row) => !out.has(row)).map(nameOf));
  const abstaining: string[] = [];
  const rows = signed.rows.filter((row) => {
    if (!out.has(row)) return true;
    if (named.has(nameOf(row))) return false;
    named.add(nameOf(row));
    abstaining.push(nameOf(row));
    return true;
  });
  return { table: { ...table, rows }, abstaining };
}

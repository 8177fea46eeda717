import { ACCOUNT_DETAILS } from "../../src/book/desk-tables";
import type { MovementView } from "../../src/hosts/worker/engine-plan";
import { ACCOUNTS } from "../../src/reading/columns/day";
import { groupBy } from "../../src/tables/group";
import type { OutputSheet } from "../../src/tables/layout";

/** An Accounts table for the user to fill in, with a row for each account and custodian that these movements use. */
export function accountsSheet(movements: readonly MovementView[]): OutputSheet {
  const keysOf = ({ agreement, side, custodian }: MovementView): string[] => [agreement, side, custodian];
  const inOrder = movements.toSorted((a, b) => a.account - b.account);
  const groups = [...groupBy(inOrder, (movement) => JSON.stringify(keysOf(movement))).values()];
  const rows = groups.map(([first]) => [...keysOf(first), ...ACCOUNT_DETAILS.map(() => null)]);
  const columns = (["agreement", "side", "custodian", ...ACCOUNT_DETAILS] as const).map((key) => {
    const { name, help } = ACCOUNTS.columns[key];
    return { header: name, format: "text", help } as const;
  });
  return { name: ACCOUNTS.name, kind: "input", notes: [], tables: [{ title: ACCOUNTS.name, columns, rows }] };
}

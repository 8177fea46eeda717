/** The optional tables of a working day, and Reserves. */
import type { ListedTransfer } from "../../book/desk-tables";
import type { Book, PostedLine } from "../../book/types";
import type { ProblemLog } from "../../tables/problem-log";
import type { Row, Table } from "../../tables/records";
import type { Columns } from "../../tables/spec";
import type { BookTables } from "../book-tables";
import { ACCOUNTS, HOLIDAYS, OVERRIDES, PENDING } from "../columns/day";
import { RESERVES } from "../columns/liquidity";
import type { GroupColumns } from "../group-columns";
import { isOwnInput } from "../own-inputs";
import type { Inventory } from "../read-inventory";
import type { References } from "../references";
import { checkConditions, type ConditionContext } from "../unread/conditions";
import { inScope, type ScopeRules } from "../unread/scope";
import { PENDING_SCOPE, rulesScope } from "../unread/table-scopes";
import { readAccounts } from "./read-accounts";
import { readOverrides } from "./read-overrides";
import { readPending } from "./read-pending";
import { readReserves } from "./read-reserves";

interface DeskContext extends References, ConditionContext {
  /** Both are null where Inventory could not be read. */
  readonly inventory: Inventory | null;
  readonly columns: GroupColumns | null;
  readonly reportingCurrency: string;
  /** Null where Posted has errors, so that its quantities are not known. */
  readonly posted: readonly PostedLine[] | null;
}

type DeskParts = Pick<Book, "pending" | "overrides" | "holidays" | "settlementAccounts" | "reserves">;

export interface DeskTables {
  /** Those that have rows. */
  readonly parts: DeskParts;
  readonly transfers: readonly ListedTransfer[];
  readonly failedToday: number;
}

const rowsOf = <C extends Columns>(tables: readonly Table<C>[]): Row<C>[] => tables.flatMap(({ rows }) => rows);

export function readDeskTables(tables: BookTables, context: DeskContext, log: ProblemLog): DeskTables {
  const { inventory, columns, reportingCurrency, valuationDate } = context;
  const listings = inventory?.listings ?? [];
  /** Judges the unread columns of the user's tables. Those that a user adds to our own sheets are remarks. */
  const judged = <C extends Columns>(
    found: readonly Table<C>[],
    scope: ScopeRules<C>,
    conditions?: string[],
  ): Table<C>[] =>
    found.map((whole) => {
      if (isOwnInput({ name: whole.located.source.sheet })) return whole;
      const table = inScope(whole, scope, valuationDate, log);
      if (conditions) checkConditions({ table, alsoRead: [], conditions }, context, log);
      return table;
    });

  const { pending, listed, failedToday } = readPending(judged(tables.read(PENDING), PENDING_SCOPE), context, log);
  const overrides = judged(tables.read(OVERRIDES), rulesScope(), ["agreement", "side", "assetId", "custodian"]);
  const reserves = rowsOf(judged(tables.read(RESERVES), rulesScope(), ["reserve", "groupBy", "value"]));
  const hasHqlaLevels = inventory?.positions.some(({ hqlaLevel }) => hqlaLevel) ?? false;
  const parts: Required<DeskParts> = {
    pending,
    overrides: readOverrides(overrides, { ...context, listings }, log),
    holidays: [...new Set(rowsOf(tables.read(HOLIDAYS)).flatMap(({ values }) => values.date ?? []))].sort(),
    settlementAccounts: readAccounts(rowsOf(judged(tables.read(ACCOUNTS), rulesScope())), context, listings, log),
    reserves: columns ? readReserves(reserves, { columns, reportingCurrency, hasHqlaLevels }, log) : [],
  };
  return {
    parts: Object.fromEntries(Object.entries(parts).filter(([, items]) => items.length > 0)),
    transfers: listed,
    failedToday,
  };
}

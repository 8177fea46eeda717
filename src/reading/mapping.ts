import type { TableMapping } from "../tables/spec";

export type TableName =
  | "Inventory"
  | "Haircuts"
  | "Requirements"
  | "Agreements"
  | "Posted"
  | "Limits"
  | "FX"
  | "Settings"
  | "CRIF"
  | "SIMM"
  | "Pending"
  | "Overrides"
  | "Holidays"
  | "Accounts"
  | "Rating Terms"
  | "Reserves"
  | "Scenarios";

export type { ColumnMapping, TableMapping } from "../tables/spec";

/** What the user has said about where things are. Whatever it leaves out is detected. */
export type Mapping = Readonly<Partial<Record<TableName, TableMapping>>>;

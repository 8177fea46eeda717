import { CRIF, SIMM } from "../../margin/margin-tables";
import type { TableSpec } from "../../tables/spec";
import type { TableName } from "../mapping";
import { ACCOUNTS, HOLIDAYS, OVERRIDES, PENDING } from "./day";
import { HAIRCUTS } from "./haircuts";
import { INVENTORY } from "./inventory";
import { RESERVES, SCENARIOS } from "./liquidity";
import { FX, LIMITS, POSTED } from "./optional";
import { AGREEMENTS, RATING_TERMS, REQUIREMENTS } from "./requirements";
import { SETTINGS } from "./settings";

/** Every table that a book can have. */
export const TABLES: readonly (TableSpec & { readonly name: TableName })[] = [
  INVENTORY,
  HAIRCUTS,
  REQUIREMENTS,
  AGREEMENTS,
  POSTED,
  LIMITS,
  FX,
  SETTINGS,
  CRIF,
  SIMM,
  PENDING,
  OVERRIDES,
  HOLIDAYS,
  ACCOUNTS,
  RATING_TERMS,
  RESERVES,
  SCENARIOS,
];

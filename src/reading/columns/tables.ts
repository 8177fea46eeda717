import { CRIF, SIMM } from "../../margin/margin-tables";
import type { TableSpec } from "../../tables/spec";
import type { TableName } from "../mapping";
import { HAIRCUTS } from "./haircuts";
import { INVENTORY } from "./inventory";
import { FX, LIMITS, POSTED } from "./optional";
import { AGREEMENTS, REQUIREMENTS } from "./requirements";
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
];

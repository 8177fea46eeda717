import { wordKey } from "../tables/values/text-types";
import type { Sheet } from "../tables/workbook";

/** Sheets, or CSV files, that CRHO writes and then reads beside the user's own Pending and Overrides. */
export const PENDING_SHEET = "CRHO Pending";
export const OVERRIDES_SHEET = "CRHO Overrides";

export const isOwnInput = ({ name }: Pick<Sheet, "name">): boolean =>
  [PENDING_SHEET, OVERRIDES_SHEET].some((own) => wordKey(own) === wordKey(name));

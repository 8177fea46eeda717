import { existsSync } from "node:fs";
import path from "node:path";

const SHARED = path.resolve(__dirname, "../../../shared");

/** Something that a clone need not have. A benchmark that throws it is reported as skipped. */
export class Missing extends Error {}

export const hasShared = existsSync(path.join(SHARED, "books"));

/** A path under ../shared. Throws where that is missing, so that a check is never skipped unseen. */
export function sharedPath(...parts: string[]): string {
  if (!hasShared) throw new Missing("It needs the folder ../shared, which is not beside this clone.");
  const found = path.join(SHARED, ...parts);
  if (!existsSync(found)) throw new Error(`${found} is missing.`);
  return found;
}

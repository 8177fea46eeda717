import { existsSync } from "node:fs";
import path from "node:path";

/** A path under ../shared. Fails where that is missing, so that these checks are never skipped unseen. */
export function sharedPath(...parts: string[]): string {
  const found = path.resolve(__dirname, "../../../shared", ...parts);
  if (!existsSync(found)) throw new Error(`${found} is missing. "npm run test:shared" needs the ../shared folder.`);
  return found;
}

import type { Place, Problem } from "./problem";
import { countOf } from "./wording";

export interface ProblemLog extends Record<Problem["severity"], (place: Place, message: string) => void> {
  readonly hasErrors: () => boolean;
  /** Errors first. */
  readonly list: () => Problem[];
}

/** A column that is wrong in every row would bury everything else, so only this many of its cells are named. */
const MOST_PER_COLUMN = 100;
const SEVERITIES = ["error", "warning", "info"] as const;

export function createLog(): ProblemLog {
  const problems: Problem[] = [];
  const seen = new Set<string>();
  const columns = new Map<string, { count: number; firstUnlisted?: Problem }>();

  const add = (severity: Problem["severity"]) => (place: Place, message: string) => {
    const problem = { severity, table: place.table, sheet: place.sheet, cell: place.cell, message };
    const identity = `${place.sheet}\n${place.cell}\n${message}`;
    if (seen.has(identity)) return;
    seen.add(identity);
    const key = `${severity}\n${place.sheet}\n${place.cell?.replace(/\d+/, "")}`;
    const column = columns.get(key) ?? { count: 0 };
    columns.set(key, column);
    if (++column.count <= MOST_PER_COLUMN) problems.push(problem);
    else column.firstUnlisted ??= problem;
  };

  const unlisted = (): Problem[] =>
    [...columns.values()].flatMap(({ count, firstUnlisted }) => {
      if (!firstUnlisted) return [];
      const more = countOf(count - MOST_PER_COLUMN, `more ${firstUnlisted.severity === "error" ? "error" : "remark"}`);
      return [
        { ...firstUnlisted, message: `This column has ${more} from here on. The first: ${firstUnlisted.message}` },
      ];
    });

  return {
    error: add("error"),
    warning: add("warning"),
    info: add("info"),
    hasErrors: () => problems.some(({ severity }) => severity === "error"),
    list: () =>
      [...problems, ...unlisted()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)),
  };
}

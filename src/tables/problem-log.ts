import { nameKey } from "./names";
import type { Place, Problem } from "./problem";
import { type Doubt, entryKey, type MappingEntry, messageOf, propertyOf, questionOf } from "./question";
import { countOf } from "./wording";

type Details = Pick<Problem, "question" | "code">;

export interface ProblemLog extends Record<
  Problem["severity"],
  (place: Place, message: string, details?: Details) => void
> {
  /**
   * The saved answer, if it is one of the choices. Otherwise the question is reported as an error, once however many
   * cells raise it, and the result is undefined.
   */
  readonly ask: <Value extends string>(place: Place, doubt: Doubt<Value>) => Value | undefined;
  readonly hasErrors: () => boolean;
  /** Errors first. */
  readonly list: () => Problem[];
}

/** A column that is wrong in every row would bury everything else, so only this many of its cells are named. */
const MOST_PER_COLUMN = 100;
const SEVERITIES = ["error", "warning", "info"] as const;

/** `answers` are those that the book's mapping keeps. */
export function createLog(answers: readonly MappingEntry[] = []): ProblemLog {
  const saved = new Map(answers.map((entry) => [entryKey(entry), nameKey(entry.value)]));
  const raised = new Set<string>();
  const problems: Problem[] = [];
  const seen = new Set<string>();
  const columns = new Map<string, { count: number; firstUnlisted?: Problem }>();

  const add = (severity: Problem["severity"]) => (place: Place, message: string, details?: Details) => {
    const { table, sheet, cell } = place;
    const problem = { severity, table, sheet, cell, message, ...details };
    const identity = `${place.sheet}\n${place.cell}\n${message}`;
    if (seen.has(identity)) return;
    seen.add(identity);
    const key = `${severity}\n${place.sheet}\n${place.cell?.replace(/\d+/, "")}`;
    const column = columns.get(key) ?? { count: 0 };
    columns.set(key, column);
    if (++column.count <= MOST_PER_COLUMN) problems.push(problem);
    else column.firstUnlisted ??= problem;
  };

  const ask: ProblemLog["ask"] = (place, doubt) => {
    const key = entryKey({ table: place.table, column: doubt.column, property: propertyOf(doubt) });
    const chosen = doubt.choices.find(({ value, saves }) => !saves && nameKey(value) === saved.get(key));
    const identity = `${key}\n${chosen?.value}`;
    if (raised.has(identity)) return chosen?.value;
    raised.add(identity);
    if (chosen) {
      const about = [doubt.column || place.table, doubt.subject].filter(Boolean).join(", ");
      add("info")(place, `The mapping answers for ${about}. ${chosen.label}: ${chosen.outcome}.`);
    } else {
      const question = questionOf(place.table, doubt);
      add("error")(place, messageOf(question), { question });
    }
    return chosen?.value;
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
    ask,
    hasErrors: () => problems.some(({ severity }) => severity === "error"),
    list: () =>
      [...problems, ...unlisted()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)),
  };
}

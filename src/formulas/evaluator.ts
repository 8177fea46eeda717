import type { Highs } from "highs";
import { readBook } from "../reading/read-book";
import type { Problem } from "../tables/problem";
import { countOf } from "../tables/wording";
import type { Workbook } from "../tables/workbook";
import { call, coverage, requirement, shortfall } from "./accounts";
import { check, cost } from "./allocation";
import { FormulaError, type Spill } from "./arguments";
import { cheapest, eligible, haircut, value, why } from "./assets";
import { eligibility, free } from "./free";
import { type PreparedBook, prepareBook } from "./prepared-book";
import { stress } from "./stress";
import { energy, pauli, termcount } from "./terms";

const ON_BOOK = {
  coverage,
  requirement,
  call,
  shortfall,
  haircut,
  value,
  eligible,
  why,
  cheapest,
  free,
  eligibility,
  cost,
  check,
  stress,
};
const ON_ARGUMENTS = { pauli, energy, termcount };

export type FormulaName = keyof typeof ON_BOOK | keyof typeof ON_ARGUMENTS | "actions" | "hamiltonian";

export interface Call {
  readonly name: FormulaName;
  readonly values: readonly unknown[];
}

export type Answer = { readonly spill: Spill } | { readonly code: FormulaError["code"]; readonly message: string };

export interface Evaluator {
  /** Takes the workbook as it now is. True where any answer may differ for it. */
  load(workbook: Workbook): boolean;
  answer(calls: readonly Call[]): Promise<Answer[]>;
}

// One result over Excel's payload limit would hold up every other formula's.
const MOST_SPILLED_ROWS = 10_000;

function refusalOf(problems: readonly Problem[]): string {
  const [first, ...others] = problems.filter(({ severity }) => severity === "error");
  const place = [first.sheet ?? first.table, first.cell].filter(Boolean).join("!");
  const more = others.length ? ` The CRHO pane lists ${countOf(others.length, "more problem")}.` : "";
  return `${place}: ${first.message}${more}`;
}

function withinLimit(spill: Spill): Spill {
  if (spill.length <= MOST_SPILLED_ROWS + 1) return spill;
  const left = countOf(spill.length - MOST_SPILLED_ROWS, "more row");
  return [...spill.slice(0, MOST_SPILLED_ROWS), spill[0].map((_, c) => (c ? "" : `… and ${left}`))];
}

/** Answers formulas from the workbook last loaded. HiGHS is fetched only for a neighbourhood that needs it. */
export function createEvaluator(loadHighs: () => Promise<Highs>): Evaluator {
  let prepared: PreparedBook | undefined;
  /** The book as text or, where there is none, the reason. */
  let reading = "The workbook has not been read yet.";

  async function spillOf({ name, values }: Call): Promise<Spill> {
    const apply = (formula: unknown, ...first: unknown[]): Spill =>
      (formula as (...given: unknown[]) => Spill)(...first, ...values);
    if (name in ON_ARGUMENTS) return apply(ON_ARGUMENTS[name as keyof typeof ON_ARGUMENTS]);
    if (!prepared) throw new FormulaError(reading, "#N/A");
    if (name !== "actions" && name !== "hamiltonian")
      return withinLimit(apply(ON_BOOK[name as keyof typeof ON_BOOK], prepared));
    return apply((await import("./neighbourhood"))[name], prepared, loadHighs);
  }

  return {
    load(workbook) {
      const { book, problems } = readBook(workbook);
      const next = book ? JSON.stringify(book) : refusalOf(problems);
      if (next === reading) return false;
      [reading, prepared] = [next, book ? prepareBook(book) : undefined];
      return true;
    },
    answer: (calls) =>
      Promise.all(
        calls.map((each) =>
          spillOf(each).then(
            (spill): Answer => ({ spill }),
            (error: Error): Answer => ({
              code: error instanceof FormulaError ? error.code : "#VALUE!",
              message: error.message,
            }),
          ),
        ),
      ),
  };
}

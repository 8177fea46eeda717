import { openPlan } from "../../../audit/verify";
import type { Allocation } from "../../../book/types";
import { valueBook, type ValuedBook } from "../../../book/valuation";
import type { RunChoice } from "../../../day/json-types";
import type { Solvers } from "../../../search/workers/solvers";
import { listOf } from "../../../tables/wording";
import { InputError, refusalOf } from "../input-error";
import { openAudit } from "../open";

/** The plan in a result workbook or an audit pack, once that file is verified. Throws InputError otherwise. */
export async function loadPlan(
  file: string,
  solvers: Solvers,
  { run }: RunChoice,
): Promise<{ valued: ValuedBook; allocation: Allocation; certified: boolean }> {
  const { verification, runs, plan } = await openPlan(openAudit(file), solvers, run?.toLowerCase());
  const { status, intact, headline, problems } = verification;
  if (plan) return { valued: valueBook(plan.book), allocation: plan.allocation, certified: status === "certified" };
  if (run === undefined && runs.length > 1)
    throw refusalOf(file, `${file} holds the runs ${listOf(runs, runs.length)}. Name one with --run.`);
  if (status === "invalid") throw new InputError(problems);
  if (!intact) throw new InputError([{ severity: "error", table: file, message: headline }, ...problems]);
  throw refusalOf(
    file,
    `${file} is a result of release 1.0, which has no References or accounts. Optimise the book again.`,
  );
}

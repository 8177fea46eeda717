import type { Allocation } from "../book/types";
import type { ValuedBook } from "../book/valuation";
import { checkAllocation } from "../rules/check";
import { isShortfall } from "../rules/rules";
import type { Problem } from "../tables/problem";

export const hasErrors = (problems: readonly Problem[]): boolean =>
  problems.some(({ severity }) => severity === "error");

/** Errors where a plan may be neither instructed nor recorded, and warnings where it leaves something short. */
export function planProblems(valued: ValuedBook, allocation: Allocation): Problem[] {
  const { scenario } = valued.book.settings;
  if (scenario !== undefined) {
    const message = `This plan is for the scenario "${scenario}", so its figures are not today's. Use a run of the book itself.`;
    return [{ severity: "error", table: "Settings", message }];
  }
  // A desk that is short still delivers what it can.
  return checkAllocation(valued, allocation).breaches.map(({ code, message }) =>
    isShortfall({ code })
      ? { severity: "warning", table: "Coverage", message: `After these tickets: ${message}` }
      : { severity: "error", table: "Allocation", message: `The plan breaks a rule, so it cannot be used. ${message}` },
  );
}

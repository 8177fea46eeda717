/** Whether the values in the cells are those that their formulas would give. */
import type { Workbook } from "../../tables/workbook";
import { batch } from "./session";

export interface Calculation {
  readonly manual: boolean;
  /** Excel is calculating, or has cells left to calculate. */
  readonly unfinished: boolean;
}

const POLL_MILLISECONDS = 200;
// Excel can report a pending calculation for ever, as with a chart of a volatile function, so a wait must end.
const LONGEST_WAIT_MILLISECONDS = 2_000;

export async function readCalculation(): Promise<Calculation> {
  const { calculationMode, calculationState } = await batch(({ application }) =>
    application.load("calculationMode,calculationState"),
  );
  return { manual: calculationMode === "Manual", unfinished: calculationState !== "Done" };
}

/** Gives a short calculation the time to end. One in manual mode does not start by itself, and is not waited for. */
export async function awaitCalculation(requested: boolean): Promise<Calculation> {
  const deadline = performance.now() + LONGEST_WAIT_MILLISECONDS;
  for (;;) {
    const calculation = await readCalculation();
    const willEnd = calculation.unfinished && (requested || !calculation.manual);
    if (!willEnd || performance.now() > deadline) return calculation;
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

/** What F9 does. The mode stays as the user set it. */
export function calculate(): Promise<void> {
  return batch(({ application }) => application.calculate("Recalculate"));
}

/** `states` are from before and after the cells were read. Manual mode does no harm just after a calculation. */
export function stalenessOf(states: readonly Calculation[], justCalculated: boolean): Workbook["stale"] {
  if (!justCalculated && states.some(({ manual }) => manual)) return "manual";
  return states.some(({ unfinished }) => unfinished) ? "calculating" : undefined;
}

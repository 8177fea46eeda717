import type { Highs } from "highs";
import type { Allocation } from "../book/types";
import { inspectNeighbourhood } from "../qaoa/inspect";
import { resolveQuantumOptions } from "../qaoa/options";
import { plainStart } from "../qaoa/start";
import { type Argument, FormulaError, type Spill, wholeNumber } from "./arguments";
import { type Desk, once } from "./desk";
import { termText } from "./terms";

type LoadHighs = () => Promise<Highs>;
type Inspection = NonNullable<ReturnType<typeof inspectNeighbourhood>>;

const START_MILLISECONDS = 30_000;
const LARGEST_SEED = 4_294_967_295;

/** Actions are changes to a valid allocation, which today's seldom is. */
const startOf = once(async (desk: Desk, loadHighs: LoadHighs): Promise<Allocation> => {
  const start = plainStart(await loadHighs(), desk, Date.now() + START_MILLISECONDS);
  if (start) return start.plan.allocation;
  throw new FormulaError("No valid allocation was found to start from. Optimize in the CRHO pane says why.", "#N/A");
});

async function inspect(
  desk: Desk,
  loadHighs: LoadHighs,
  n: Argument,
  k: Argument,
  seed: Argument,
): Promise<Inspection> {
  // This refuses what is not a number, and fills in what is left out.
  const options = resolveQuantumOptions({ neighbourhoodSize: n as number, order: k as number });
  const start = await startOf(desk, loadHighs);
  const found = inspectNeighbourhood(desk, start, options, wholeNumber("Seed", seed ?? 1, 0, LARGEST_SEED));
  if (found) return found;
  throw new FormulaError("The book leaves no action to choose: nothing can be pledged, recalled or swapped.", "#N/A");
}

export async function actions(desk: Desk, loadHighs: LoadHighs, n: Argument, seed: Argument): Promise<Spill> {
  const { qubits } = await inspect(desk, loadHighs, n, null, seed);
  return [
    ["Qubit", "Kind", "Group", "Action", `Cost Change (${desk.book.settings.reportingCurrency})`],
    ...qubits.map(({ qubit, kind, group, description, costChange }) => [
      termText("x", [qubit]),
      kind,
      group + 1,
      description,
      costChange ?? "",
    ]),
  ];
}

export async function hamiltonian(
  desk: Desk,
  loadHighs: LoadHighs,
  n: Argument,
  k: Argument,
  seed: Argument,
): Promise<Spill> {
  const { hyperedges } = await inspect(desk, loadHighs, n, k, seed);
  return [
    ["Term", "Coefficient", "Order", "Meaning"],
    ...hyperedges.map(({ qubits, coefficient, meaning }) => [
      termText("x", qubits),
      coefficient,
      qubits.length,
      meaning,
    ]),
  ];
}

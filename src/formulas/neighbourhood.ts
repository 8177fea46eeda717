import type { Highs } from "highs";
import type { Allocation } from "../book/types";
import { firstNeighbourhood, NO_ACTION } from "../analysis/exchange/first-neighbourhood";
import { plainStart } from "../analysis/plain-start";
import { COMPONENTS, hyperedgeRecords, qubitRecords } from "../qaoa/describe";
import { type Hamiltonian, hamiltonianOf } from "../qaoa/hamiltonian";
import { PAPER_SIZE, resolveExportOptions } from "../qaoa/options";
import type { Component } from "../qaoa/record";
import { nameKey } from "../tables/names";
import { type Argument, FormulaError, isBlank, quoted, type Spill, wholeNumber } from "./arguments";
import { type PreparedBook, once } from "./prepared-book";
import { termText } from "../quantum/polynomial";

type LoadHighs = () => Promise<Highs>;

const START_MILLISECONDS = 30_000;
const LARGEST_SEED = 4_294_967_295;

/** Actions are changes to a valid allocation, which today's seldom is. */
const startOf = once(async (prepared: PreparedBook, loadHighs: LoadHighs): Promise<Allocation> => {
  const start = plainStart(await loadHighs(), prepared, Date.now() + START_MILLISECONDS);
  if (start) return start.plan.allocation;
  throw new FormulaError("No valid allocation was found to start from. Optimize in the CRHO pane says why.", "#N/A");
});

async function inspect(
  prepared: PreparedBook,
  loadHighs: LoadHighs,
  n: Argument,
  k: Argument,
  seed: Argument,
): Promise<Hamiltonian> {
  // This refuses what is not a number, and fills in what is left out.
  const options = resolveExportOptions({ neighbourhoodSize: (n ?? PAPER_SIZE) as number, order: k as number });
  const start = await startOf(prepared, loadHighs);
  const found = firstNeighbourhood(prepared, start, options, wholeNumber("Seed", seed ?? 1, 0, LARGEST_SEED));
  if (found) return hamiltonianOf(found, options);
  throw new FormulaError(NO_ACTION, "#N/A");
}

function componentOf(term: Argument): Component | undefined {
  if (isBlank(term)) return undefined;
  const keys = COMPONENTS.map(({ key }) => key);
  const component = keys.find((key) => nameKey(key) === nameKey(String(term)));
  if (component) return component;
  throw new FormulaError(`Term must be one of ${keys.join(", ")}, not ${quoted(term)}.`);
}

export async function actions(
  prepared: PreparedBook,
  loadHighs: LoadHighs,
  n: Argument,
  seed: Argument,
): Promise<Spill> {
  const qubits = qubitRecords(await inspect(prepared, loadHighs, n, null, seed));
  return [
    ["Qubit", "Kind", "Group", "Action", `Cost Change (${prepared.book.settings.reportingCurrency})`],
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
  prepared: PreparedBook,
  loadHighs: LoadHighs,
  n: Argument,
  k: Argument,
  seed: Argument,
  term: Argument,
): Promise<Spill> {
  const component = componentOf(term);
  const hyperedges = hyperedgeRecords(await inspect(prepared, loadHighs, n, k, seed), component);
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

/** A neighbourhood goes out as a circuit or a QUBO, to be measured elsewhere. */
import type { Book } from "../../book/types";
import type { Plan } from "../../master/certificate";
import { describeAction } from "../../qaoa/actions";
import { drawState } from "../../qaoa/groups";
import { groupPenalties, type Hamiltonian, hamiltonianOf, safePenalty } from "../../qaoa/hamiltonian";
import type { Neighbourhood } from "../../qaoa/neighbourhood";
import { QUANTUM_OPTIONS, usualSize } from "../../qaoa/options";
import { scaleFrom, tuneCircuit } from "../../qaoa/rounds";
import { circuitOf, countsOf } from "../../quantum/circuit";
import { energyOf } from "../../quantum/polynomial";
import { qasmOf } from "../../quantum/qasm";
import { quadratise, quboText } from "../../quantum/qubo";
import { randomOf } from "../../quantum/random";
import type { Angles } from "../../quantum/register";
import { overScale } from "../../quantum/tuning";
import { statisticsOf } from "../../quantum/vectors";
import type { Solvers } from "../../search/workers/solvers";
import type { RunOptions } from "../../search/options";
import { sha256 } from "../../tables/hash";
import { exportOptions, firstNeighbourhood, neighbourhoodOfBook, NEVER } from "./first-neighbourhood";
import { type CircuitFormat, stampLine } from "./stamp";

const STAMPED = ["seed", "maxTickets", ...QUANTUM_OPTIONS.map(({ key }) => key)];
const SCALE_DRAWS = 512;

/** Costs count to the cent, so that another order of adding them up gives the same fingerprint. */
export function fingerprintOf(start: Plan, { model, actions }: Neighbourhood): string {
  const meanings = [...actions].map(([qubit, action]) => [
    qubit,
    describeAction(model, action),
    action.costChange.toFixed(2),
  ]);
  return sha256(JSON.stringify([start.assessment.cost.total.toFixed(2), meanings]));
}

/** The scale of a Hamiltonian that is not simulated, from random draws of its first state. */
function drawnScale(hamiltonian: Hamiltonian, seed: number): number {
  const { neighbourhood, hyperedges, ansatz } = hamiltonian;
  const random = randomOf(seed);
  const energies = Array.from({ length: SCALE_DRAWS }, () => {
    const bits = ansatz.odds.map(() => 0);
    for (const qubit of drawState(neighbourhood.groups, (qubit) => ansatz.odds[qubit], random)) bits[qubit] = 1;
    return energyOf(hyperedges, bits);
  });
  return scaleFrom(statisticsOf(energies).deviation, hamiltonian);
}

/** A neighbourhood above the usual size is not simulated. It takes the angles tuned on one of the usual size. */
export function anglesFor(hamiltonian: Hamiltonian, options: RunOptions): { angles: Angles; tunedOn: number } {
  const { model, start } = hamiltonian.neighbourhood;
  const smaller = { ...options, neighbourhoodSize: usualSize(options) };
  const standIn =
    options.neighbourhoodSize > smaller.neighbourhoodSize && firstNeighbourhood(model, start, smaller, options.seed);
  const tuned = standIn ? hamiltonianOf(standIn, smaller) : hamiltonian;
  const { angles, scale } = tuneCircuit(tuned, {
    options,
    carried: null,
    random: randomOf(options.seed),
    shouldStop: NEVER,
  });
  return {
    angles: overScale(angles, standIn ? drawnScale(hamiltonian, options.seed) : scale),
    tunedOn: tuned.unchanged.length,
  };
}

/** A QUBO solver seeks the lowest energy, so a broken rule or group must cost more than it can gain. */
function quboOf(neighbourhood: Neighbourhood, options: RunOptions): ReturnType<typeof quadratise> {
  const grouped = { ...options, mixer: "one-hot" } as const;
  const costs = hamiltonianOf(neighbourhood, grouped, 0).hyperedges;
  const { hyperedges, unchanged } = hamiltonianOf(neighbourhood, grouped, safePenalty(costs));
  return quadratise([...hyperedges, ...groupPenalties(neighbourhood, hyperedges)], unchanged.length);
}

/** The book's first neighbourhood. Throws OptionError, with a message for the user, where there is none. */
export async function exportCircuit(
  book: Book,
  format: CircuitFormat,
  given: Partial<RunOptions>,
  solvers: Solvers,
): Promise<string> {
  const options = exportOptions(given);
  const { start, neighbourhood } = neighbourhoodOfBook(await solvers.loadHighs(), book, options);
  const stamped = Object.fromEntries(Object.entries(options).filter(([key]) => STAMPED.includes(key)));
  const notes = [
    stampLine({ format, fingerprint: fingerprintOf(start, neighbourhood), options: stamped }),
    'Keep this file and the book unchanged: "crho decode" needs both to read the measurements.',
    ...neighbourhood.groups.map(({ qubits, budget }) => `Exactly ${budget} of ${qubits.join(", ")} must be set`),
  ];
  if (format === "qubo") return quboText(quboOf(neighbourhood, options), notes);
  const hamiltonian = hamiltonianOf(neighbourhood, options);
  const { angles, tunedOn } = anglesFor(hamiltonian, options);
  const circuit = circuitOf(hamiltonian.ansatz, angles);
  const { qubits, gates, twoQubitGates, depth } = countsOf(circuit);
  return qasmOf(circuit, format === "qasm2" ? 2 : 3, [
    ...notes,
    `${qubits} qubits, ${gates} gates, ${twoQubitGates} two-qubit gates, depth ${depth}, before routing`,
    `The angles were tuned on a simulation of ${tunedOn} qubits`,
  ]);
}

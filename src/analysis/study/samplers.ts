import { actionQubits, drawState } from "../../qaoa/groups";
import { hamiltonianOf } from "../../qaoa/hamiltonian";
import type { Neighbourhood } from "../../qaoa/neighbourhood";
import { MAX_X_QUBITS, PAPER_SIZE, type QuantumOptions } from "../../qaoa/options";
import { qaoaSampler, type Sampler, type Shots } from "../../qaoa/walk";
import { annealerOf } from "../../quantum/annealing";
import { circuitOf, countsOf } from "../../quantum/circuit";
import { bitstringOf } from "../../quantum/register";
import { bitstringAt, diagonalOf, type Subspace, subspaceOf } from "../../quantum/subspace";
import type { Figures, SamplingMethod } from "./result";

/** Shots, with the figures that only some samplers have. Each shot is one evaluation of the true cost. */
export type StudySampler = Sampler<Shots & { readonly figures: Partial<Figures> }>;

/** Temperatures and the penalty for a broken rule are in units of the typical action's cost. */
interface AnnealingSettings {
  readonly hot: number;
  readonly cold: number;
  readonly penalty: number;
  /** The share of steps that change two groups at once. */
  readonly pairs: number;
  /** The evaluations are shared among this many runs. Each begins at the start, or with `resume` at the best state so far. */
  readonly runs: number;
  readonly resume: boolean;
}

// The best of the grids in bench/quantum-tuning.ts, on the books that QAOA's defaults were chosen on.
const TUNED_ANNEALING: AnnealingSettings = { hot: 1, cold: 0.3, penalty: 100, pairs: 0.2, runs: 4, resume: true };
const TUNED_QUBO_ANNEALING = { hot: 3, cold: 0.02, pairs: 0.5 };
const QUBO_SWEEPS = 16;

const subspaceOfGroups = ({ groups }: Neighbourhood): Subspace =>
  subspaceOf(groups.map(({ qubits, budget }) => ({ qubits, weight: budget, edges: [] })));

/** The mean, over the groups, of the largest cost change of an action. */
function typicalCost({ groups, actions }: Neighbourhood): number {
  const largest = groups.map((group) =>
    Math.max(...actionQubits(group).map((qubit) => Math.abs(actions.get(qubit)!.costChange))),
  );
  return largest.reduce((sum, cost) => sum + cost) / largest.length || 1;
}

function circuitSampler(options: QuantumOptions, shouldStop: () => boolean): StudySampler {
  const sampler = qaoaSampler(options, shouldStop);
  return (...given) => {
    const { shots, hamiltonian, angles, evaluations, leakage } = sampler(...given);
    const { depth, twoQubitGates } = countsOf(circuitOf(hamiltonian.ansatz, angles));
    return {
      shots,
      figures: { evaluations, leakage, residual: hamiltonian.residual(), circuitDepth: depth, twoQubitGates },
    };
  };
}

function withoutCircuit(options: QuantumOptions, shouldStop: () => boolean): StudySampler {
  const sampler = qaoaSampler(options, shouldStop, false);
  return (...given) => ({ shots: sampler(...given).shots, figures: {} });
}

/** Every state that the groups allow is as likely as any other. */
function randomSampler({ shots }: QuantumOptions): StudySampler {
  return ({ groups }, _, random) => {
    const width = groups.reduce((count, { qubits }) => count + qubits.length, 0);
    const draw = (): string =>
      bitstringOf(
        drawState(groups, () => 1, random),
        width,
      );
    return { shots: Array.from({ length: shots }, draw), figures: {} };
  };
}

/** Annealing on the true cost. Each state that it tries is a shot. */
export function annealingSampler(
  budget: number,
  { hot, cold, penalty, pairs, runs, resume }: AnnealingSettings,
): StudySampler {
  return (neighbourhood, judge, random) => {
    const subspace = subspaceOfGroups(neighbourhood);
    const unit = typicalCost(neighbourhood);
    const shots: string[] = [];
    const start = { state: 0, energy: 0 };
    let best = start;
    function energyAt(state: number): number {
      shots.push(bitstringAt(subspace, state));
      const { costChange, rejection } = judge.verdict(shots.at(-1)!);
      const energy = costChange / unit + (rejection ? penalty : 0);
      if (energy < best.energy) best = { state, energy };
      return energy;
    }
    const anneal = annealerOf(subspace, pairs, random);
    for (let run = 1; run <= runs; run++)
      anneal(energyAt, resume ? best : start, { steps: Math.round((budget * run) / runs) - shots.length, hot, cold });
    return { shots, figures: {} };
  };
}

/** One short run of annealing on the Hamiltonian for each shot. Like a circuit, it reads the Hamiltonian for free. */
export function quboSampler(options: QuantumOptions, { hot, cold, pairs } = TUNED_QUBO_ANNEALING): StudySampler {
  return (neighbourhood, _, random) => {
    const hamiltonian = hamiltonianOf(neighbourhood, options);
    const subspace = subspaceOfGroups(neighbourhood);
    const energies = diagonalOf(hamiltonian.hyperedges, subspace);
    const unit = typicalCost(neighbourhood);
    const cooling = { steps: QUBO_SWEEPS * subspace.axes.length, hot: hot * unit, cold: cold * unit };
    const anneal = annealerOf(subspace, pairs, random);
    const draw = (): string =>
      bitstringAt(
        subspace,
        anneal((state) => energies[state], { state: 0, energy: energies[0] }, cooling),
      );
    return { shots: Array.from({ length: options.shots }, draw), figures: { residual: hamiltonian.residual() } };
  };
}

/** The X mixer needs all 2^N amplitudes, so beyond what can be simulated QUBO-QAOA gets smaller neighbourhoods. */
export const sizeFor = (method: SamplingMethod, { neighbourhoodSize }: QuantumOptions): number =>
  method === "qubo-qaoa" && neighbourhoodSize > MAX_X_QUBITS ? PAPER_SIZE : neighbourhoodSize;

/** The QUBO peers get the Hamiltonian of order 2: quadratising order 4 takes more qubits than can be simulated. */
export function samplerOf(method: SamplingMethod, options: QuantumOptions, shouldStop: () => boolean): StudySampler {
  const peer: QuantumOptions = { ...options, order: 2, slackBits: 0, warmStart: "dicke", mixer: "one-hot" };
  switch (method) {
    case "random":
      return randomSampler(options);
    case "annealing":
      return annealingSampler(options.shots, TUNED_ANNEALING);
    case "no-circuit":
      return withoutCircuit(options, shouldStop);
    case "sa-qubo":
      return quboSampler(peer);
    case "qubo-qaoa":
      return circuitSampler({ ...peer, mixer: "x" }, shouldStop);
    case "xy-qaoa":
      return circuitSampler(
        { ...peer, topology: options.topology === "aligned" ? "ring" : options.topology },
        shouldStop,
      );
    case "cr-ho-qaoa":
      return circuitSampler(options, shouldStop);
  }
}

import { anneal } from "../../quantum/annealing";
import { maskOf } from "../../quantum/bits";
import { circuitOf, countsOf } from "../../quantum/circuit";
import { drawShots } from "../../quantum/random";
import { subspaceOf } from "../../quantum/register";
import { hamiltonianOf } from "../../qaoa/hamiltonian";
import { MAX_X_QUBITS, type QuantumOptions } from "../../qaoa/options";
import type { Counts } from "../../qaoa/sampling";
import { qaoaSampler, type Sampler } from "../../qaoa/walk";
import type { Figures, SamplingMethod } from "./result";

/** Shots, with the figures that only some samplers have. */
export type StudySampler = Sampler<{ readonly counts: Counts; readonly figures: Partial<Figures> }>;

function circuitSampler(options: QuantumOptions, shouldStop: () => boolean): StudySampler {
  const sampler = qaoaSampler(options, shouldStop);
  return (enumeration, random) => {
    const { counts, hamiltonian, angles, evaluations, leakage } = sampler(enumeration, random);
    const { depth, twoQubitGates } = countsOf(circuitOf(hamiltonian.ansatz, angles));
    return {
      counts,
      figures: { evaluations, leakage, residual: hamiltonian.residual, circuitDepth: depth, twoQubitGates },
    };
  };
}

/** Every state that the blocks allow is as likely as any other. */
function randomSampler({ shots }: QuantumOptions): StudySampler {
  return ({ neighbourhood }, random) => {
    const { states } = subspaceOf(
      neighbourhood.blocks.map(({ qubits, budget }) => ({ qubits, weight: budget, edges: [] })),
    );
    const drawn = drawShots(new Float64Array(states.length).fill(1), shots, random);
    return { counts: new Map([...drawn].map(([at, count]) => [states[at], count])), figures: {} };
  };
}

function annealingSampler(options: QuantumOptions): StudySampler {
  return (enumeration, random) => {
    const { ansatz, residual } = hamiltonianOf(enumeration, options);

    const keep = maskOf(enumeration.neighbourhood.blocks.flatMap(({ qubits, budget }) => qubits.slice(0, budget)));
    return { counts: anneal(ansatz.phase, ansatz.groups, keep, options.shots, random), figures: { residual } };
  };
}

/**
 * The three peers get the order-2 projection as their QUBO: quadratising the higher orders would need more auxiliary
 * qubits than can be simulated. Null where even that is too many.
 */
export function samplerOf(
  method: SamplingMethod,
  options: QuantumOptions,
  shouldStop: () => boolean,
): StudySampler | null {
  const peer: QuantumOptions = { ...options, order: 2, slackBits: 0, warmStart: "dicke", mixer: "one-hot" };
  switch (method) {
    case "random":
      return randomSampler(options);
    case "sa-qubo":
      return annealingSampler(peer);
    case "qubo-qaoa":
      return options.neighbourhoodSize > MAX_X_QUBITS ? null : circuitSampler({ ...peer, mixer: "x" }, shouldStop);
    case "xy-qaoa":
      return circuitSampler(peer, shouldStop);
    case "cr-ho-qaoa":
      return circuitSampler(options, shouldStop);
  }
}

import type { Term } from "../src/quantum/polynomial";
import { randomOf } from "../src/quantum/random";
import { edgesOf, freeGroup, type Group } from "../src/quantum/register";
import { meanOf, simulatorOf, tailOf, valueOf } from "../src/quantum/simulator";
import { bitstringAt, diagonalOf, subspaceOf } from "../src/quantum/subspace";
import type { Measurement } from "./measurement";
import { plainEnergy } from "./quantum-plain";

const QUBITS = [...Array(16).keys()];
const ANGLES = { gammas: [0.3, 0.6, 0.9], betas: [-0.45, -0.3, -0.15] };
const ring = (qubits: number[], weight: number): Group => ({ qubits, weight, edges: edgesOf(qubits, "ring") });

const CASES: readonly [name: string, groups: Group[], times: number][] = [
  ["X mixer", [freeGroup(QUBITS)], 3],
  ["Weight 8", [ring(QUBITS, 8)], 4],
  ["Weight 4", [ring(QUBITS, 4)], 25],
  ["One-hot groups of 4", [0, 4, 8, 12].map((from) => ring(QUBITS.slice(from, from + 4), 1)), 100],
];

/** The fastest of many turns for each task. They alternate, so that a busy spell falls on all alike. */
function millisecondsOf(tasks: readonly (() => unknown)[]): number[] {
  const fastest = tasks.map(() => Infinity);
  for (let turn = 0; turn < 60; turn++) {
    tasks.forEach((task, at) => {
      // A quick task is repeated, to be long enough for the clock.
      const repeats = Math.ceil(0.5 / fastest[at]) || 1;
      const from = performance.now();
      for (let repeat = 0; repeat < repeats; repeat++) task();
      fastest[at] = Math.min(fastest[at], (performance.now() - from) / repeats);
    });
  }
  return fastest;
}

/** One energy at 16 qubits and depth 3, on a random cost of order 4. */
export function kernelSpeeds(): Measurement[] {
  const random = randomOf(1);
  const phase = Array.from({ length: 200 }, (_, at): Term => ({
    qubits: [...new Set(Array.from({ length: 1 + (at % 4) }, () => Math.floor(16 * random())))],
    coefficient: random() - 0.5,
  }));
  const odds = QUBITS.map(() => 1);
  const whole = diagonalOf(phase, subspaceOf([freeGroup(QUBITS)]));
  return CASES.flatMap(([name, groups, times]) => {
    const simulator = simulatorOf({ groups, odds, phase });
    const { diagonal: energies, subspace } = simulator;
    const [mean, tail] = [meanOf(energies), tailOf(energies, 0.1)];
    const first = new Float64Array(1 << 16);
    for (let at = 0; at < subspace.size; at++)
      first[parseInt([...bitstringAt(subspace, at)].reverse().join(""), 2)] = Math.sqrt(1 / subspace.size);
    const plain = plainEnergy(first, whole, groups[0].weight === null ? null : groups.flatMap(({ edges }) => edges));
    const ours = (): number => valueOf(mean, simulator.probabilities(ANGLES));
    if (Math.abs(plain(ANGLES) - ours()) > 1e-9) throw new Error(`${name}: the two kernels disagree.`);
    const [peer, own, gradient, cvar, cvarGradient] = millisecondsOf([
      () => plain(ANGLES),
      ours,
      () => simulator.gradient(ANGLES, mean),
      () => valueOf(tail, simulator.probabilities(ANGLES)),
      () => simulator.gradient(ANGLES, tail),
    ]);
    return [
      {
        name: `${name}: one energy`,
        measured: `${(peer / own).toFixed(1)} times faster (${own.toPrecision(3)} ms on the ${simulator.kernel} kernel, plain ${peer.toPrecision(3)} ms)`,
        target: { text: `${times} times faster`, met: peer / own >= times },
      },
      {
        name: `${name}: energy with its gradient`,
        measured: `${(gradient / own).toFixed(2)} evaluations (CVaR ${(cvarGradient / cvar).toFixed(2)})`,
        target: { text: "at most 4", met: gradient / own <= 4 },
      },
    ];
  });
}

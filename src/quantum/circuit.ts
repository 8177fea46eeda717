import { type Term, toPauli } from "./polynomial";
import { type Angles, type Ansatz, type Group, isAligned } from "./register";
import { angleOfOdds } from "./trig";

/** Gates that every OpenQASM library has. `cx` takes its control first. */
export interface Gate {
  readonly name: "x" | "rx" | "ry" | "rz" | "cx";
  readonly qubits: readonly number[];
  readonly angle?: number;
}

export interface Circuit {
  readonly qubits: number;
  readonly sections: readonly { readonly title: string; readonly gates: readonly Gate[] }[];
}

const cx = (control: number, target: number): Gate => ({ name: "cx", qubits: [control, target] });
const turn = (name: "rx" | "ry" | "rz", qubit: number, angle: number): Gate => ({ name, qubits: [qubit], angle });

/** RY on `target` where its one or two controls are all set. */
function controlledRy(controls: readonly number[], target: number, angle: number): Gate[] {
  const order = [...controls, ...controls];
  return order.flatMap((control, at) => [
    turn("ry", target, (at % 2 ? -angle : angle) / order.length),
    cx(control, target),
  ]);
}

/** The qubits that are set before `spreadGroup` turns them into the group's first state. */
const seedQubits = ({ qubits, weight }: Group): number[] => qubits.slice(qubits.length - (weight ?? 0));

/**
 * The split-and-shift construction of a Dicke state, with the angles of its biased form. For each last qubit in turn,
 * a run of `ones` set bits either stays or moves down by one. No step changes the number of set bits.
 */
function spreadGroup({ qubits, weight }: Group, odds: readonly number[]): Gate[] {
  if (weight === null) return qubits.map((qubit) => turn("ry", qubit, 2 * angleOfOdds(odds[qubit], 1)));
  // totals[m][w]: the summed odds of all ways to set w of the first m qubits.
  const totals: number[][] = [Array.from({ length: weight + 1 }, (_, ones) => Number(ones === 0))];
  qubits.forEach((qubit, at) =>
    totals.push(totals[at].map((total, ones) => total + (ones && odds[qubit] * totals[at][ones - 1]))),
  );
  const gates: Gate[] = [];
  for (let last = qubits.length - 1; last > 0; last--) {
    for (let ones = Math.max(1, weight - (qubits.length - 1 - last)); ones <= Math.min(weight, last); ones++) {
      const [end, below] = [qubits[last], qubits[last - ones]];
      const angle = 2 * angleOfOdds(totals[last][ones], odds[end] * totals[last][ones - 1]);
      const controls = ones === 1 ? [end] : [end, qubits[last - ones + 1]];
      gates.push(cx(below, end), ...controlledRy(controls, below, angle), cx(below, end));
    }
  }
  return gates;
}

/** exp(−iγ c Z…Z): gather the parity on the last qubit, turn it, and scatter it again. */
function parityNetwork({ qubits, coefficient }: Term, gamma: number): Gate[] {
  const gather = qubits.slice(1).map((qubit, at) => cx(qubits[at], qubit));
  return [...gather, turn("rz", qubits[qubits.length - 1], 2 * gamma * coefficient), ...[...gather].reverse()];
}

/** exp(−iβ|w⟩⟨w|): undo the preparation of |w⟩, give its seed state a phase, and prepare it again. */
function alignedMixer(group: Group, odds: readonly number[], beta: number): Gate[] {
  const spread = spreadGroup(group, odds);
  const undo = spread.toReversed().map((gate) => (gate.angle === undefined ? gate : { ...gate, angle: -gate.angle }));
  return [...undo, ...phaseLayer(pauliStrings([{ qubits: seedQubits(group), coefficient: 1 }]), beta), ...spread];
}

function mixGroup(group: Group, odds: readonly number[], beta: number): Gate[] {
  const { qubits, weight, edges } = group;
  if (weight === null) return qubits.map((qubit) => turn("rx", qubit, 2 * beta));
  if (isAligned(group)) return alignedMixer(group, odds, beta);
  // exp(−iβ(XX + YY)/2) on an edge: a quarter turn makes YY into ZZ, and CX makes XX and ZZ into X and Z.
  return edges.flatMap(([a, b]) => [
    ...[a, b].map((qubit) => turn("rx", qubit, Math.PI / 2)),
    ...[cx(a, b), turn("rx", a, beta), turn("rz", b, beta), cx(a, b)],
    ...[a, b].map((qubit) => turn("rx", qubit, -Math.PI / 2)),
  ]);
}

const inDictionaryOrder = (a: Term, b: Term): number => {
  const differing = a.qubits.findIndex((qubit, at) => qubit !== b.qubits[at]);
  return differing < 0 || differing >= b.qubits.length
    ? a.qubits.length - b.qubits.length
    : a.qubits[differing] - b.qubits[differing];
};

/** The constant is left out, since a phase on every state changes nothing. */
const pauliStrings = (hyperedges: readonly Term[]): Term[] =>
  toPauli(hyperedges)
    .filter(({ qubits }) => qubits.length)
    .sort(inDictionaryOrder);

/** In dictionary order, one string scatters the parity that the next would gather again, and those gates cancel. */
function phaseLayer(strings: readonly Term[], gamma: number): Gate[] {
  const gates: Gate[] = [];
  for (const gate of strings.flatMap((term) => parityNetwork(term, gamma))) {
    const last = gates.at(-1);
    if (gate.name === "cx" && last?.name === "cx" && gate.qubits.every((qubit, at) => qubit === last.qubits[at]))
      gates.pop();
    else gates.push(gate);
  }
  return gates;
}

export function circuitOf({ groups, odds, phase }: Ansatz, { gammas, betas }: Angles): Circuit {
  const strings = pauliStrings(phase);
  const prepare = (group: Group): Gate[] => [
    ...seedQubits(group).map((qubit): Gate => ({ name: "x", qubits: [qubit] })),
    ...spreadGroup(group, odds),
  ];
  return {
    qubits: odds.length,
    sections: [
      { title: "Warm start", gates: groups.flatMap(prepare) },
      ...gammas.flatMap((gamma, layer) => [
        { title: `Phase ${layer + 1}`, gates: phaseLayer(strings, gamma) },
        { title: `Mixer ${layer + 1}`, gates: groups.flatMap((group) => mixGroup(group, odds, betas[layer])) },
      ]),
    ],
  };
}

/** Before any routing. Depth is the longest chain of gates that share qubits, with any two qubits free to interact. */
export interface CircuitCounts {
  readonly qubits: number;
  readonly depth: number;
  readonly gates: number;
  readonly twoQubitGates: number;
}

export function countsOf({ qubits, sections }: Circuit): CircuitCounts {
  const depths = new Int32Array(qubits);
  let [gates, twoQubitGates] = [0, 0];
  for (const section of sections) {
    for (const gate of section.gates) {
      const [first, second = first] = gate.qubits;
      depths[first] = depths[second] = 1 + Math.max(depths[first], depths[second]);
      gates++;
      if (first !== second) twoQubitGates++;
    }
  }
  return { qubits, depth: Math.max(...depths), gates, twoQubitGates };
}

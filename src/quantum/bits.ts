// A state of up to 30 qubits is a mask, in which bit i is qubit i.

export function bitCount(mask: number): number {
  let count = 0;
  for (let rest = mask; rest; rest &= rest - 1) count++;
  return count;
}

export const maskOf = (qubits: readonly number[]): number => qubits.reduce((mask, qubit) => mask | (1 << qubit), 0);

export function qubitsOf(mask: number): number[] {
  const qubits: number[] = [];
  for (let rest = mask; rest; rest &= rest - 1) qubits.push(31 - Math.clz32(rest & -rest));
  return qubits;
}

/** Qubit 0 is on the left. */
export const bitstringOf = (mask: number, qubits: number): string =>
  Array.from({ length: qubits }, (_, qubit) => (mask >> qubit) & 1).join("");

export const maskOfBitstring = (bitstring: string): number =>
  [...bitstring].reduce((mask, bit, qubit) => mask | (Number(bit) << qubit), 0);

/** Every mask with `weight` of the given qubits set. */
export function masksOfWeight(qubits: readonly number[], weight: number): number[] {
  const masks: number[] = [];
  const extend = (mask: number, from: number, left: number): void => {
    if (left === 0) masks.push(mask);
    else for (let at = from; at <= qubits.length - left; at++) extend(mask | (1 << qubits[at]), at + 1, left - 1);
  };
  extend(0, 0, weight);
  return masks;
}

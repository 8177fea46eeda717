import { pickOne, type Random } from "./random";
import { type Axis, optionAt, type Subspace } from "./subspace";

/** Temperatures are in the energy's own unit. */
interface Cooling {
  readonly steps: number;
  readonly hot: number;
  readonly cold: number;
}

export interface Rated {
  readonly state: number;
  readonly energy: number;
}

/** Near enough exp(−x) for a Metropolis test, without Math.exp, whose last bits differ between engines. */
function decay(x: number): number {
  let power = Math.max(0, 1 - x / 64);
  for (let step = 0; step < 6; step++) power *= power;
  return power;
}

/** By option: the options that exchange one of its set bits for a clear one, worked out when first needed. */
function exchangesOf({ group, options }: Axis): (option: number) => number[] {
  const optionOf = new Map(options.map((set, option) => [set.join(), option]));
  const known: number[][] = [];
  const exchange = (set: readonly number[], off: number, on: number): number =>
    optionOf.get(group.qubits.filter((qubit) => qubit === on || (qubit !== off && set.includes(qubit))).join())!;
  return (option) => {
    const set = options[option];
    const clear = group.qubits.filter((qubit) => !set.includes(qubit));
    return (known[option] ??= set.flatMap((off) => clear.map((on) => exchange(set, off, on))));
  };
}

/**
 * Simulated annealing among the states of groups that keep their weights. The groups take turns to exchange a set and
 * a clear bit. With a chance of `pairs`, a second group does so in the same step, which gets past a move that pays only
 * with another. A run asks for one energy a step, and returns its last state.
 */
export function annealerOf(
  { axes }: Subspace,
  pairs: number,
  random: Random,
): (energyAt: (state: number) => number, first: Rated, cooling: Cooling) => number {
  const exchanges = axes.map(exchangesOf);
  const move = (state: number, at: number): number => {
    const option = optionAt(axes[at], state);
    return state + (pickOne(exchanges[at](option), random) - option) * axes[at].stride;
  };
  return (energyAt, first, { steps, hot, cold }) => {
    let { state, energy } = first;
    for (let step = 0; step < steps; step++) {
      // The cube of a falling line is close to geometric cooling.
      const left = 1 - step / steps;
      const temperature = cold + (hot - cold) * left * left * left;
      let next = move(state, step % axes.length);
      if (pairs && random() < pairs)
        next = move(next, (step + 1 + Math.floor(random() * (axes.length - 1))) % axes.length);
      const rise = energyAt(next) - energy;
      if (rise > 0 && random() >= decay(rise / temperature)) continue;
      state = next;
      energy += rise;
    }
    return state;
  };
}

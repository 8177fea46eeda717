// AssemblyScript. The X mixer's kernel, with one amplitude (real, imaginary) in each 128-bit vector.
// Every result equals that of src/quantum/kernel.ts to the last bit, so keep the order of operations the same.
// Memory starts with the table of src/quantum/trig.ts. Rebuild with "npm run build:kernel".

const STEPS_PER_RADIAN: f64 = 162.97466172610083;
const STEP_HIGH: f64 = 3294199.0 / 536870912.0;
const STEP_LOW: f64 = -6.364089045025144e-10;
const ROUNDER: f64 = 6755399441055744.0;

function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** a × b + c × d. */
function sum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a × b − c × d. */
function difference(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

function lowLessHigh(z: v128): f64 {
  return f64x2.extract_lane(z, 0) - f64x2.extract_lane(z, 1);
}

/** Turns two amplitudes at once by exp(−i × angle), given each one's cosine and sine. */
function turnTwo(at: usize, cos: v128, sin: v128): void {
  const first = v128.load(at),
    second = v128.load(at, 16);
  const re = lows(first, second),
    im = highs(first, second);
  const newRe = sum(re, cos, im, sin),
    newIm = difference(im, cos, re, sin);
  v128.store(at, lows(newRe, newIm));
  v128.store(at, highs(newRe, newIm), 16);
}

/** Going forward, turns the state. Going back, turns both vectors the other way and returns half the slope. */
function turnAll(state: usize, costate: usize, diagonal: usize, size: usize, gamma: f64, back: bool): f64 {
  const gammas = f64x2.splat(gamma),
    perRadian = f64x2.splat(STEPS_PER_RADIAN),
    rounder = f64x2.splat(ROUNDER);
  const stepHigh = f64x2.splat(STEP_HIGH),
    stepLow = f64x2.splat(STEP_LOW),
    one = f64x2.splat(1);
  const by2 = f64x2.splat(0.5),
    by6 = f64x2.splat(1.0 / 6.0),
    by24 = f64x2.splat(1.0 / 24.0),
    by120 = f64x2.splat(1.0 / 120.0);
  let slope = f64x2.splat(0);
  for (let at: usize = 0; at < size << 4; at += 32) {
    const energies = v128.load(diagonal + (at >> 1));
    const angle = f64x2.mul(gammas, energies);
    const rounded = f64x2.add(f64x2.mul(angle, perRadian), rounder);
    const steps = f64x2.sub(rounded, rounder);
    const rest = f64x2.sub(f64x2.sub(angle, f64x2.mul(steps, stepHigh)), f64x2.mul(steps, stepLow));
    const square = f64x2.mul(rest, rest);
    const restCos = f64x2.add(one, f64x2.mul(square, f64x2.sub(f64x2.mul(square, by24), by2)));
    const restSin = f64x2.mul(rest, f64x2.add(one, f64x2.mul(square, f64x2.sub(f64x2.mul(square, by120), by6))));
    const first = v128.load((i32x4.extract_lane(rounded, 0) & 1023) << 4);
    const second = v128.load((i32x4.extract_lane(rounded, 2) & 1023) << 4);
    const stepCos = lows(first, second),
      stepSin = highs(first, second);
    const cos = difference(stepCos, restCos, stepSin, restSin),
      sin = sum(stepSin, restCos, stepCos, restSin);
    if (back) {
      const near = f64x2.mul(v128.load(costate + at), swap(v128.load(state + at)));
      const far = f64x2.mul(v128.load(costate + at, 16), swap(v128.load(state + at, 16)));
      slope = f64x2.add(slope, f64x2.mul(near, lows(energies, energies)));
      slope = f64x2.add(slope, f64x2.mul(far, highs(energies, energies)));
      turnTwo(state + at, cos, f64x2.neg(sin));
      turnTwo(costate + at, cos, f64x2.neg(sin));
    } else turnTwo(state + at, cos, sin);
  }
  return lowLessHigh(slope);
}

export function phase(state: usize, diagonal: usize, size: usize, gamma: f64): void {
  inline.always(turnAll(state, 0, diagonal, size, gamma, false));
}

export function unphase(state: usize, costate: usize, diagonal: usize, size: usize, gamma: f64): f64 {
  return inline.always(turnAll(state, costate, diagonal, size, gamma, true));
}

/** Two qubits a pass, to halve the trips through memory. */
export function mix(state: usize, size: usize, cosine: f64, sine: f64): void {
  const cos = f64x2.splat(cosine),
    sin = f64x2.replace_lane(f64x2.splat(sine), 1, -sine);
  const end = state + (size << 4);
  let run: usize = 16;
  for (; run << 2 <= size << 4; run <<= 2) {
    for (let base = state; base < end; base += run << 2) {
      for (let at = base; at < base + run; at += 16) {
        const a = v128.load(at),
          b = v128.load(at + run),
          c = v128.load(at + 2 * run),
          d = v128.load(at + 3 * run);
        const e = sum(a, cos, swap(b), sin),
          f = sum(b, cos, swap(a), sin);
        const g = sum(c, cos, swap(d), sin),
          h = sum(d, cos, swap(c), sin);
        v128.store(at, sum(e, cos, swap(g), sin));
        v128.store(at + run, sum(f, cos, swap(h), sin));
        v128.store(at + 2 * run, sum(g, cos, swap(e), sin));
        v128.store(at + 3 * run, sum(h, cos, swap(f), sin));
      }
    }
  }
  for (let at = state; at + run < end; at += 16) {
    const a = v128.load(at),
      b = v128.load(at + run);
    v128.store(at, sum(a, cos, swap(b), sin));
    v128.store(at + run, sum(b, cos, swap(a), sin));
  }
}

export function unmix(state: usize, costate: usize, size: usize, cosine: f64, sine: f64): f64 {
  const cos = f64x2.splat(cosine),
    sin = f64x2.replace_lane(f64x2.splat(-sine), 1, sine);
  const end = state + (size << 4),
    gap = costate - state;
  let total: f64 = 0;
  for (let run = size << 3; run >= 16; run >>= 1) {
    let slope = f64x2.splat(0);
    for (let base = state; base < end; base += run << 1) {
      for (let at = base; at < base + run; at += 16) {
        const a = v128.load(at),
          b = v128.load(at + run),
          c = v128.load(at + gap),
          d = v128.load(at + gap + run);
        const swappedA = swap(a),
          swappedB = swap(b);
        slope = f64x2.add(slope, sum(c, swappedB, d, swappedA));
        v128.store(at, sum(a, cos, swappedB, sin));
        v128.store(at + run, sum(b, cos, swappedA, sin));
        v128.store(at + gap, sum(c, cos, swap(d), sin));
        v128.store(at + gap + run, sum(d, cos, swap(c), sin));
      }
    }
    total += lowLessHigh(slope);
  }
  return total;
}

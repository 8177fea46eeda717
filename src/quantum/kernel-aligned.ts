/**
 * The aligned mixer on one axis of a state: exp(−iβ|w⟩⟨w|) ψ = ψ + (exp(−iβ) − 1) |w⟩⟨w|ψ⟩.
 * Each function also writes ⟨w|ψ⟩, for every setting of the other axes, to `overlaps`. A gradient is made of those.
 */

type Mixer = (
  state: Float64Array,
  stride: number,
  warm: Float64Array,
  cos: number,
  sin: number,
  overlaps: Float64Array,
) => void;

const anySize: Mixer = (state, stride, warm, cos, sin, overlaps) => {
  const step = 2 * stride;
  for (let base = 0, out = 0; base < state.length; base += step * warm.length) {
    for (let first = base; first < base + step; first += 2) {
      let re = 0,
        im = 0;
      for (let option = 0, at = first; option < warm.length; option++, at += step) {
        re += warm[option] * state[at];
        im += warm[option] * state[at + 1];
      }
      overlaps[out++] = re;
      overlaps[out++] = im;
      const addRe = re * (cos - 1) + im * sin,
        addIm = im * (cos - 1) - re * sin;
      for (let option = 0, at = first; option < warm.length; option++, at += step) {
        state[at] += warm[option] * addRe;
        state[at + 1] += warm[option] * addIm;
      }
    }
  }
};

/** The same without its inner loops, for the usual group. It is most of a simulation's time. */
const sizeFour: Mixer = (state, stride, warm, cos, sin, overlaps) => {
  const step = 2 * stride;
  const wa = warm[0],
    wb = warm[1],
    wc = warm[2],
    wd = warm[3];
  for (let base = 0, out = 0; base < state.length; base += 4 * step) {
    for (let a = base; a < base + step; a += 2) {
      const b = a + step,
        c = b + step,
        d = c + step;
      const re = wa * state[a] + wb * state[b] + wc * state[c] + wd * state[d],
        im = wa * state[a + 1] + wb * state[b + 1] + wc * state[c + 1] + wd * state[d + 1];
      overlaps[out++] = re;
      overlaps[out++] = im;
      const addRe = re * (cos - 1) + im * sin,
        addIm = im * (cos - 1) - re * sin;
      state[a] += wa * addRe;
      state[a + 1] += wa * addIm;
      state[b] += wb * addRe;
      state[b + 1] += wb * addIm;
      state[c] += wc * addRe;
      state[c + 1] += wc * addIm;
      state[d] += wd * addRe;
      state[d + 1] += wd * addIm;
    }
  }
};

export const align: Mixer = (state, stride, warm, ...rest) =>
  (warm.length === 4 ? sizeFour : anySize)(state, stride, warm, ...rest);

/** Im⟨costate|w⟩⟨w|state⟩, from the first `length` entries of their overlaps. */
export function alignedSlope(ofState: Float64Array, ofCostate: Float64Array, length: number): number {
  let slope = 0;
  for (let at = 0; at < length; at += 2) slope += ofCostate[at] * ofState[at + 1] - ofCostate[at + 1] * ofState[at];
  return slope;
}

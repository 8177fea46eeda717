import type { Kernel } from "./kernel";
import { sinCos, TURN_TABLE } from "./trig";
import { X_MIXER_WASM } from "./x-mixer.generated";

/** Vectors are byte addresses, and `size` counts amplitudes. */
interface XMixer {
  phase(state: number, diagonal: number, size: number, gamma: number): void;
  unphase(state: number, costate: number, diagonal: number, size: number, gamma: number): number;
  mix(state: number, size: number, cos: number, sin: number): void;
  unmix(state: number, costate: number, size: number, cos: number, sin: number): number;
}

const PAGE_BYTES = 65_536;
let compiled: WebAssembly.Module | undefined;

/** The X mixer on every qubit. Null where the engine has no WebAssembly SIMD, may not compile it, or lacks the memory. */
export function simdKernel(diagonal: Float64Array): Kernel | null {
  const size = diagonal.length;
  const state = TURN_TABLE.byteLength;
  // The gap keeps the two vectors from competing for the same cache lines.
  const costate = state + 16 * size + 1088;
  const phases = costate + 16 * size;
  let memory: WebAssembly.Memory;
  let wasm: XMixer;
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(X_MIXER_WASM), (byte) => byte.charCodeAt(0)));
    memory = new WebAssembly.Memory({ initial: Math.ceil((phases + 8 * size) / PAGE_BYTES) });
    wasm = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as XMixer;
  } catch {
    return null;
  }
  new Float64Array(memory.buffer).set(TURN_TABLE);
  new Float64Array(memory.buffer, phases).set(diagonal);
  const turn = new Float64Array(2);
  return {
    state: new Float64Array(memory.buffer, state, 2 * size),
    costate: new Float64Array(memory.buffer, costate, 2 * size),
    phase: (gamma) => wasm.phase(state, phases, size, gamma),
    unphase: (gamma) => wasm.unphase(state, costate, phases, size, gamma),
    mix(beta) {
      sinCos(beta, turn);
      wasm.mix(state, size, turn[0], turn[1]);
    },
    unmix(beta) {
      sinCos(beta, turn);
      return wasm.unmix(state, costate, size, turn[0], turn[1]);
    },
  };
}

import { execFileSync } from "node:child_process";
import path from "node:path";
import QuantumCircuit from "quantum-circuit";

/** By state, with qubit 0 as the lowest bit: what the quantum-circuit package makes of an OpenQASM 2 program. */
export function probabilitiesOfQasm(text) {
  const circuit = new QuantumCircuit();
  circuit.importQASM(text.replace(/^measure.*$/m, ""), (errors) => {
    if (errors.length) throw new Error(JSON.stringify(errors));
  });
  circuit.run();
  return Array.from({ length: 1 << circuit.numQubits }, (_, state) => {
    const { re, im } = circuit.state[state] ?? { re: 0, im: 0 };
    return re * re + im * im;
  });
}

/** For each program, what Microsoft's OpenQASM compiler measures in `shots` runs, or its refusal. */
export function runWithQdk(programs, shots) {
  const input = JSON.stringify({ programs, shots });
  return JSON.parse(execFileSync(process.execPath, [path.join(__dirname, "qdk.js")], { input, encoding: "utf8" }));
}

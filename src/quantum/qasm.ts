import type { Circuit, Gate } from "./circuit";

/** OpenQASM 2 wants a decimal point before an exponent. */
const real = (value: number): string => String(value).replace(/^(-?\d+)(e|$)/, "$1.0$2");

function statementOf({ name, qubits, angle }: Gate): string {
  return `${name}${angle === undefined ? "" : `(${real(angle)})`} ${qubits.map((qubit) => `q[${qubit}]`).join(", ")};`;
}

/** Each note must be one line. Qubit i is measured into bit i. */
export function qasmOf({ qubits, sections }: Circuit, version: 2 | 3, notes: readonly string[]): string {
  const [library, registers, measurement] =
    version === 2
      ? ["qelib1.inc", [`qreg q[${qubits}];`, `creg c[${qubits}];`], "measure q -> c;"]
      : ["stdgates.inc", [`qubit[${qubits}] q;`, `bit[${qubits}] c;`], "c = measure q;"];
  return [
    `OPENQASM ${version}.0;`,
    `include "${library}";`,
    ...notes.map((note) => `// ${note}`),
    ...registers,
    ...sections.flatMap(({ title, gates }) => [`// ${title}`, ...gates.map(statementOf)]),
    measurement,
    "",
  ].join("\n");
}

/** Formulas on a range of terms. They need no book. */
import { energyOf, type Term, termCount, termText, toPauli } from "../quantum/polynomial";
import { nameKey } from "../tables/names";
import { formatQuantity } from "../tables/wording";
import { type Argument, FormulaError, isBlank, quoted, type RangeArgument, type Spill, wholeNumber } from "./arguments";

/** A product of bits, `x0 x3`, or of Pauli operators, `Z0 Z3`. */
type Letter = "x" | "Z";
type WrittenTerm = Term & { readonly letter: Letter };

// A term of order k has 2^k Pauli terms.
const MOST_PAULI_TERMS = 200_000;
const MOST_QUBITS = 1000;

function readTerm(text: Argument, coefficient: Argument, row: number): WrittenTerm {
  const product = String(text ?? "")
    .toLowerCase()
    .replace(/[\s*·×,;]/g, "");
  // A bare number is refused: 0 could be qubit 0 or a blank cell, and 1 qubit 1 or the constant.
  if (!/^(constant|i|(x\d{1,6})+|(z\d{1,6})+)$/.test(product)) {
    const found = isBlank(text) ? "blank or 0" : quoted(text);
    throw new FormulaError(`Row ${row} of the terms is ${found}. Write a term like "x0 x3", "Z0 Z3" or "constant".`);
  }
  if (typeof coefficient !== "number" && coefficient !== null) {
    throw new FormulaError(`Row ${row} of the terms needs a number as its coefficient, not ${quoted(coefficient)}.`);
  }
  const qubits = (product.match(/\d+/g) ?? []).map(Number);
  return { letter: product.startsWith("z") ? "Z" : "x", qubits, coefficient: coefficient ?? 0 };
}

/** From the columns headed Term and Coefficient or, with no header, from the first two. */
function readTerms(range: RangeArgument): WrittenTerm[] {
  if (range[0].length < 2) throw new FormulaError('Give two columns: a term such as "x0 x3", and its coefficient.');
  const headers = range[0].map((cell) => nameKey(String(cell)));
  const hasHeader = headers.includes("coefficient");
  const [term, coefficient] = hasHeader
    ? [Math.max(0, headers.indexOf("term")), headers.indexOf("coefficient")]
    : [0, 1];
  return range.flatMap((row, r) =>
    (hasHeader && r === 0) || row.every(isBlank) ? [] : [readTerm(row[term], row[coefficient], r + 1)],
  );
}

export function pauli(range: RangeArgument): Spill {
  const terms = readTerms(range);
  if (terms.some(({ letter }) => letter === "Z")) {
    throw new FormulaError('These are Pauli terms already. Give terms in bits, such as "x0 x3".');
  }
  if (terms.reduce((sum, { qubits }) => sum + 2 ** new Set(qubits).size, 0) > MOST_PAULI_TERMS) {
    const most = formatQuantity(MOST_PAULI_TERMS);
    throw new FormulaError(`That would make over ${most} Pauli terms. Give fewer terms, or ones of lower order.`);
  }
  const rows = toPauli(terms).map(({ qubits, coefficient }) => [termText("Z", qubits), coefficient]);
  return [["Term", "Coefficient"], ...rows];
}

function readBits(range: RangeArgument): number[] {
  const cells = range.flat();
  if (cells.some((cell) => typeof cell === "number" && cell > 1)) {
    throw new FormulaError('Give the bitstring as text, such as "0110": a number loses its leading zeros.');
  }
  const text = cells.map((cell) => (typeof cell === "string" ? cell.replace(/\s/g, "") || "0" : Number(cell))).join("");
  if (/^[01]+$/.test(text)) return [...text].map(Number);
  throw new FormulaError(`A bitstring holds only 0 and 1, unlike ${quoted(text)}.`);
}

export function energy(range: RangeArgument, bitstring: RangeArgument): Spill {
  const [terms, bits] = [readTerms(range), readBits(bitstring)];
  const needed = terms.reduce((most, { qubits }) => Math.max(most, ...qubits.map((qubit) => qubit + 1)), 0);
  if (bits.length < needed) {
    throw new FormulaError(
      `The terms need ${needed} bits, with qubit 0 on the left. The bitstring has ${bits.length}.`,
    );
  }
  const ofPauli = terms
    .filter(({ letter }) => letter === "Z")
    .reduce(
      (sum, { qubits, coefficient }) => sum + qubits.reduce((z, qubit) => (bits[qubit] ? -z : z), coefficient),
      0,
    );
  const hyperedges = terms.filter(({ letter }) => letter === "x");
  return [[ofPauli + energyOf(hyperedges, bits)]];
}

export function termcount(n: Argument, k: Argument): Spill {
  return [[termCount(wholeNumber("N", n, 1, MOST_QUBITS), wholeNumber("K", k, 1, MOST_QUBITS))]];
}

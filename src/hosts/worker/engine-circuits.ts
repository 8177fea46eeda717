import type { Book } from "../../book/types";
import { decodedNotes, decodedSheets } from "../../report/qaoa/hamiltonian-decoded";
import { type DecodedSample, decodeMeasurements } from "../../analysis/exchange/decode";
import { exportOptions, neighbourhoodOfBook } from "../../analysis/exchange/first-neighbourhood";
import { COMPONENTS, hyperedgeRecords, qubitRecords } from "../../qaoa/describe";
import { hamiltonianOf } from "../../qaoa/hamiltonian";
import type { HyperedgeRecord, QubitRecord } from "../../qaoa/record";
import { type CircuitCounts, circuitOf, countsOf } from "../../quantum/circuit";
import type { RunOptions } from "../../search/options";
import type { Solvers } from "../../search/workers/solvers";
import type { OutputSheet } from "../../tables/layout";

export { exportCircuit } from "../../analysis/exchange/export";

export interface Measurements {
  /** The text of the file that was exported. */
  readonly circuit: string;
  readonly bitstrings: string;
  /** Which end holds qubit 0. Left out: as is usual for the circuit's format. */
  readonly firstBit?: "left" | "right";
}

export interface DecodedView {
  readonly notes: readonly string[];
  readonly samples: readonly DecodedSample[];
  readonly sheets: readonly OutputSheet[];
}

export async function decode(
  book: Book,
  { circuit, bitstrings, firstBit }: Measurements,
  solvers: Solvers,
): Promise<DecodedView> {
  const decoded = await decodeMeasurements(book, circuit, bitstrings, solvers, firstBit);
  return { notes: decodedNotes(decoded), samples: decoded.samples, sheets: decodedSheets(decoded) };
}

export interface NeighbourhoodView {
  readonly currency: string;
  readonly qubits: readonly QubitRecord[];
  /** The whole Hamiltonian, and then each of its components. */
  readonly views: readonly { readonly label: string; readonly hyperedges: readonly HyperedgeRecord[] }[];
  readonly circuit: CircuitCounts;
}

/** The neighbourhood that an export with these options holds. */
export async function viewNeighbourhood(
  book: Book,
  given: Partial<RunOptions>,
  solvers: Solvers,
): Promise<NeighbourhoodView> {
  const options = exportOptions(given);
  const hamiltonian = hamiltonianOf(
    neighbourhoodOfBook(await solvers.loadHighs(), book, options).neighbourhood,
    options,
  );
  // The angles change no count.
  const layers = new Array<number>(options.depth).fill(1);
  return {
    currency: book.settings.reportingCurrency,
    qubits: qubitRecords(hamiltonian),
    views: [{ key: undefined, label: "Everything" }, ...COMPONENTS].map(({ key, label }) => ({
      label,
      hyperedges: hyperedgeRecords(hamiltonian, key),
    })),
    circuit: countsOf(circuitOf(hamiltonian.ansatz, { gammas: layers, betas: layers })),
  };
}

import type { Book } from "../../book/types";
import { decodedNotes, decodedSheets } from "../../report/qaoa/hamiltonian-decoded";
import { type DecodedSample, decodeMeasurements } from "../../qaoa/exchange";
import type { Solvers } from "../../search/lanes/solvers";
import type { OutputSheet } from "../../tables/layout";

export { exportCircuit } from "../../qaoa/exchange";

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

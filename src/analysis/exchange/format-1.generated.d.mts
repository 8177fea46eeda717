import type { Highs } from "highs";
import type { Book } from "../../book/types";
import type { Neighbourhood } from "../../qaoa/neighbourhood";
import type { QubitRecord } from "../../qaoa/record";

/** The neighbourhood that release 1.0.0 exports for this book and these settings. Null where it finds none. */
export function rebuildExport(
  highs: Highs,
  book: Book,
  settings: object,
): (Omit<Neighbourhood, "model"> & { readonly fingerprint: string; readonly qubits: readonly QubitRecord[] }) | null;

/** What was measured elsewhere comes back to be certified. */
import type { Highs } from "highs";
import type { Book } from "../../book/types";
import { certify, type Plan } from "../../master/certificate";
import { qubitRecords } from "../../qaoa/describe";
import { hamiltonianOf } from "../../qaoa/hamiltonian";
import { judgeOf } from "../../qaoa/judge";
import type { Neighbourhood } from "../../qaoa/neighbourhood";
import type { QubitRecord, Rejection, SampleMetrics, SampleRecord } from "../../qaoa/record";
import { decode, metricsOf, rejectionsOf, sampleRecord } from "../../qaoa/samples";
import type { Solvers } from "../../search/workers/solvers";
import type { RunOptions } from "../../search/options";
import { OptionError } from "../../tables/option-spec";
import { choiceCount, lowestCostChange } from "../study/enumeration";
import { fingerprintOf } from "./export";
import { exportOptions, modelUnder, neighbourhoodOfBook } from "./first-neighbourhood";
import { rebuildExport } from "./format-1.generated.mjs";
import { readMeasurements } from "./measurements";
import { readStamp } from "./stamp";

// A certificate of a large book takes seconds.
const CERTIFIED_CHOICES = 10;
// Trying this many takes about a second.
const MOST_CHOICES_GRADED = 100_000;

export interface DecodedSample extends SampleRecord {
  /** Null where it was rejected, or is too dear to be among those put to the certificate. */
  readonly certified: boolean | null;
}

export interface Decoded {
  readonly book: Book;
  /** The allocation that the actions change. It is no optimum. */
  readonly start: Plan;
  /** The cheapest certified sample, which may be dearer than the start. */
  readonly best: Plan | null;
  readonly qubits: readonly QubitRecord[];
  /** Cheapest first, with qubit 0 on the left. */
  readonly samples: readonly DecodedSample[];
  readonly metrics: SampleMetrics;
  readonly rejections: readonly Rejection[];
  readonly warnings: readonly string[];
}

interface Rebuilt {
  readonly start: Plan;
  readonly neighbourhood: Neighbourhood;
  readonly qubits: readonly QubitRecord[];
  readonly fingerprint: string;
}

function rebuild(highs: Highs, book: Book, options: RunOptions): Rebuilt {
  const { start, neighbourhood } = neighbourhoodOfBook(highs, book, options);
  const qubits = qubitRecords(hamiltonianOf(neighbourhood, options));
  return { start, neighbourhood, qubits, fingerprint: fingerprintOf(start, neighbourhood) };
}

/** The actions are those of release 1.0.0. They are judged and certified by today's rules. */
function rebuildFormat1(highs: Highs, book: Book, options: RunOptions): Rebuilt | null {
  const found = rebuildExport(highs, book, options);
  if (!found) return null;
  const model = modelUnder(book, options);
  return { ...found, start: certify(highs, model, found.start), neighbourhood: { ...found, model } };
}

/** A QUBO's auxiliary variables follow the qubits. */
function quboWidth(exported: string, qubits: number): number {
  const width = Number(/^p\s+qubo\s+\S+\s+(\d+)/m.exec(exported)?.[1]);
  if (width >= qubits) return width;
  throw new OptionError('The QUBO has no readable "p qubo" line. Give the file as CRHO exported it.');
}

/**
 * `firstBit` is where qubit 0 is in a measured bitstring: by default on the right for a circuit, as OpenQASM
 * registers print, and on the left for a QUBO. Throws OptionError, with a message for the user, on bad input.
 */
export async function decodeMeasurements(
  book: Book,
  exported: string,
  measured: string,
  solvers: Solvers,
  firstBit?: "left" | "right",
): Promise<Decoded> {
  const stamp = readStamp(exported);
  const options = exportOptions(stamp.options);
  const highs = await solvers.loadHighs();
  const rebuilt = (stamp.version === 1 ? rebuildFormat1 : rebuild)(highs, book, options);
  if (rebuilt?.fingerprint !== stamp.fingerprint) {
    throw new OptionError(
      "The circuit was exported from another book, valuation date or version of CRHO, so its bits mean something else here. Use the book that it was exported from.",
    );
  }
  const { start, neighbourhood, qubits } = rebuilt;
  const isQubo = stamp.format === "qubo";
  const width = isQubo ? quboWidth(exported, qubits.length) : qubits.length;
  const counts = new Map<string, number>();
  for (const [bits, shots] of readMeasurements(measured, width, firstBit ?? (isQubo ? "left" : "right"))) {
    const bitstring = bits.slice(0, qubits.length);
    counts.set(bitstring, (counts.get(bitstring) ?? 0) + shots);
  }

  const samples = decode(judgeOf(neighbourhood), counts);
  const lowest = choiceCount(neighbourhood) <= MOST_CHOICES_GRADED ? lowestCostChange(neighbourhood) : null;
  const plans = new Map<string, Plan>();
  for (const { taken, rejection, allocation } of samples) {
    if (!rejection && !plans.has(String(taken)) && plans.size < CERTIFIED_CHOICES)
      plans.set(String(taken), certify(highs, neighbourhood.model, allocation()));
  }
  return {
    book: neighbourhood.model.book,
    start,
    best: [...plans.values()].find(({ certificate }) => certificate.certified) ?? null,
    qubits,
    samples: samples.map((sample) => ({
      ...sampleRecord(sample),
      certified: plans.get(String(sample.taken))?.certificate.certified ?? null,
    })),
    metrics: metricsOf(neighbourhood, samples, options.cvarAlpha, lowest),
    rejections: rejectionsOf(samples),
    warnings: samples.every(({ taken }) => taken === null)
      ? ["No bitstring has the set number of bits in every group. Check which end holds qubit 0."]
      : [],
  };
}

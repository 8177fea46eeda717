/** A neighbourhood goes out as a circuit or a QUBO, and what was measured elsewhere comes back to be certified. */
import type { Highs } from "highs";
import { costModelOf } from "../book/cost-model";
import type { Book } from "../book/types";
import { valueBook } from "../book/valuation";
import { certify, type Plan } from "../master/certificate";
import { bitstringOf, maskOfBitstring } from "../quantum/bits";
import { circuitOf } from "../quantum/circuit";
import { qasmOf } from "../quantum/qasm";
import { quadratise, quboText } from "../quantum/qubo";
import { randomOf } from "../quantum/random";
import { sha256 } from "../tables/hash";
import { OptionError } from "../tables/option-spec";
import { bookUnder, resolveRunOptions, type RunOptions } from "../search/options";
import type { Solvers } from "../search/lanes/solvers";
import { qubitRecords } from "./describe";
import { type Hamiltonian, hamiltonianOf } from "./hamiltonian";
import { firstNeighbourhood, NEVER } from "./inspect";
import { readMeasurements } from "./measurements";
import { QUANTUM_OPTIONS } from "./options";
import type { QubitRecord, Rejection, SampleMetrics, SampleRecord } from "./record";
import { costChangeOf, decode, metricsOf, rejectionsOf, runQaoa } from "./sampling";
import { plainStart } from "./start";

export const CIRCUIT_FORMATS = ["qasm2", "qasm3", "qubo"] as const;
export type CircuitFormat = (typeof CIRCUIT_FORMATS)[number];

/** One comment line of an exported file. It names nothing in the book, since the file may be sent to others. */
interface Stamp {
  readonly format: CircuitFormat;
  readonly fingerprint: string;
  readonly options: Partial<RunOptions>;
}

const STAMP_MARK = "CRHO neighbourhood 1 ";
const STAMPED = ["seed", "maxTickets", ...QUANTUM_OPTIONS.map(({ key }) => key)];
// A certificate of a large book takes seconds.
const CERTIFIED_CHOICES = 10;

function problemOf(
  highs: Highs,
  book: Book,
  options: RunOptions,
): { start: Plan; hamiltonian: Hamiltonian; fingerprint: string } {
  const model = costModelOf(valueBook(bookUnder(book, options)));
  const start = plainStart(highs, model, Date.now() + 1000 * options.timeLimit)?.plan;
  if (!start)
    throw new OptionError(
      "No valid allocation was found for a neighbourhood to start from. Optimizing the book says why.",
    );
  const enumeration = firstNeighbourhood(model, start.allocation, options, options.seed);
  if (!enumeration)
    throw new OptionError("The book leaves no action to choose: nothing can be pledged, recalled or swapped.");
  const hamiltonian = hamiltonianOf(enumeration, options);
  const meanings = qubitRecords(hamiltonian).map(({ description, costChange }) => [description, costChange]);
  return { start, hamiltonian, fingerprint: sha256(JSON.stringify([start.assessment.cost.total, meanings])) };
}

/** The book's first neighbourhood. Throws OptionError, with a message for the user, where there is none. */
export async function exportCircuit(
  book: Book,
  format: CircuitFormat,
  given: Partial<RunOptions>,
  solvers: Solvers,
): Promise<string> {
  const options = resolveRunOptions(given);
  const { hamiltonian, fingerprint } = problemOf(await solvers.loadHighs(), book, options);
  const { ansatz, penalised, constraints } = hamiltonian;
  const stamp: Stamp = {
    format,
    fingerprint,
    options: Object.fromEntries(Object.entries(options).filter(([key]) => STAMPED.includes(key))),
  };
  const notes = [
    STAMP_MARK + JSON.stringify(stamp),
    'Keep this file and the book unchanged: "crho decode" needs both to read the measurements.',
    ...constraints.map(({ qubits, weight }) => `Exactly ${weight} of ${qubits.join(", ")} must be set`),
  ];
  if (format === "qubo") return quboText(quadratise(penalised, ansatz.odds.length), notes);
  const { angles } = runQaoa(hamiltonian, options, null, randomOf(options.seed), NEVER);
  return qasmOf(circuitOf(ansatz, angles), format === "qasm2" ? 2 : 3, notes);
}

function stampOf(exported: string): Stamp {
  try {
    const line = exported.split(/\r\n|\r|\n/).find((text) => text.includes(STAMP_MARK))!;
    const stamp = JSON.parse(line.slice(line.indexOf(STAMP_MARK) + STAMP_MARK.length)) as Stamp;
    if (CIRCUIT_FORMATS.includes(stamp.format) && stamp.options) return stamp;
  } catch {
    // A missing line and a damaged one have the same remedy.
  }
  throw new OptionError(
    `The circuit has no readable "${STAMP_MARK.trim()}" comment. Give the file as CRHO exported it.`,
  );
}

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
  const stamp = stampOf(exported);
  const options = resolveRunOptions(stamp.options);
  const highs = await solvers.loadHighs();
  const { start, hamiltonian, fingerprint } = problemOf(highs, book, options);
  if (fingerprint !== stamp.fingerprint) {
    throw new OptionError(
      "The circuit was exported from another book, valuation date or version of CRHO, so its bits mean something else here. Use the book that it was exported from.",
    );
  }
  const { enumeration, ansatz, penalised } = hamiltonian;
  const { model } = enumeration.neighbourhood.start;
  const qubits = ansatz.odds.length;
  const isQubo = stamp.format === "qubo";
  const width = isQubo ? quadratise(penalised, qubits).variables : qubits;
  const counts = new Map<number, number>();
  for (const [bits, shots] of readMeasurements(measured, width, firstBit ?? (isQubo ? "left" : "right"))) {
    const state = maskOfBitstring(bits.slice(0, qubits));
    counts.set(state, (counts.get(state) ?? 0) + shots);
  }

  const samples = decode(enumeration, counts);
  const plans = new Map<number | null, Plan>();
  for (const { choice, accepted } of samples) {
    if (accepted && !plans.has(choice) && plans.size < CERTIFIED_CHOICES)
      plans.set(choice, certify(highs, model, accepted.allocation()));
  }
  return {
    book: model.book,
    start,
    best: [...plans.values()].find(({ certificate }) => certificate.certified) ?? null,
    qubits: qubitRecords(hamiltonian),
    samples: samples.map((sample) => ({
      bitstring: bitstringOf(sample.state, qubits),
      shots: sample.shots,
      costChange: costChangeOf(sample),
      rejection: sample.rejection,
      certified: plans.get(sample.choice)?.certificate.certified ?? null,
    })),
    metrics: metricsOf(enumeration, samples, options.cvarAlpha),
    rejections: rejectionsOf(samples),
    warnings: samples.every(({ choice }) => choice === null)
      ? ["No bitstring has the set number of bits in every group. Check which end holds qubit 0."]
      : [],
  };
}

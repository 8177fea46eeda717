/** One comment line of an exported file. It names nothing in the book, since the file may be sent to others. */
import type { RunOptions } from "../../search/options";
import { OptionError } from "../../tables/option-spec";

export const CIRCUIT_FORMATS = ["qasm2", "qasm3", "qubo"] as const;
export type CircuitFormat = (typeof CIRCUIT_FORMATS)[number];

export interface Stamp {
  readonly format: CircuitFormat;
  /** Of the start and the actions. */
  readonly fingerprint: string;
  readonly options: Partial<RunOptions>;
}

/**
 * A file holds no actions, so decoding builds them again. A release that builds other actions for the same book and
 * settings takes the next number, and keeps the code behind the last one, as scripts/freeze-export-1.js does.
 */
const STAMP_VERSION = 2;
const MARK = "CRHO neighbourhood";

export const stampLine = (stamp: Stamp): string => `${MARK} ${STAMP_VERSION} ${JSON.stringify(stamp)}`;

function parsed(text: string): Stamp | null {
  try {
    const stamp = JSON.parse(text) as Stamp;
    return CIRCUIT_FORMATS.includes(stamp.format) && stamp.options ? stamp : null;
  } catch {
    return null;
  }
}

export function readStamp(exported: string): Stamp & { readonly version: number } {
  const [, version, text] = new RegExp(`${MARK} (\\d+) (.*)`).exec(exported) ?? [];
  if (Number(version) > STAMP_VERSION)
    throw new OptionError("The circuit was exported by a later release of CRHO. Decode it with that release.");
  const stamp = parsed(text);
  if (stamp) return { ...stamp, version: Number(version) };
  throw new OptionError(`The circuit has no readable "${MARK}" comment. Give the file as CRHO exported it.`);
}

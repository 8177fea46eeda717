import type { DecodedView, Measurements, NeighbourhoodView } from "../../src/hosts/worker/engine-circuits";
import { runJob } from "../../src/hosts/worker/engine-client";
import type { CircuitFormat } from "../../src/analysis/exchange/stamp";
import { RUN_OPTIONS, type RunOptions } from "../../src/search/options";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "./activity";
import { performOnBook } from "./book-job";
import { entriesStore, optionsFrom } from "./settings";
import { createStore } from "./store";

/** A circuit that went out, and what has come back for it. */
export interface Exchange extends Measurements {
  readonly circuitName: string;
  readonly decoded: (DecodedView & { readonly warnings: readonly string[] }) | null;
}

export const exchangeStore = createStore<Exchange>({ circuitName: "", circuit: "", bitstrings: "", decoded: null });

/** What was decoded goes as soon as anything that it came from changes. */
export function changeExchange(changes: Partial<Exchange>): void {
  exchangeStore.set({ ...exchangeStore.get(), decoded: null, ...changes });
}

/** The engine checks them, since a circuit that is not simulated may be larger than a run's. */
const typedOptions = (): Partial<RunOptions> => optionsFrom(RUN_OPTIONS, entriesStore.get());

export interface DrawnNeighbourhood extends NeighbourhoodView {
  /** Of the book that it was drawn for. */
  readonly fingerprint: string;
  /** Counts the drawings. */
  readonly number: number;
}

export const neighbourhoodStore = createStore<DrawnNeighbourhood | null>(null);

export function drawNeighbourhood(): Promise<void> {
  return performOnBook(async ({ book, fingerprint }, { step, stoppable }) => {
    step({ title: "Building the neighbourhood" });
    const view = await runJob((engine) => engine.viewNeighbourhood(book, typedOptions()), stoppable("Stop"));
    neighbourhoodStore.set({ ...view, fingerprint, number: (neighbourhoodStore.get()?.number ?? 0) + 1 });
  });
}

export function exportCircuit(format: CircuitFormat, circuitName: string): Promise<void> {
  return performOnBook(async ({ book }, { step, stoppable }) => {
    step({ title: "Building the circuit" });
    const options = typedOptions();
    const circuit = await runJob((engine) => engine.exportCircuit(book, format, options), stoppable("Stop"));
    changeExchange({ circuitName, circuit });
    noticeStore.set(currentHost().save(circuitName, circuit));
  });
}

export function decodeBitstrings(): Promise<void> {
  changeExchange({});
  return performOnBook(async ({ book, warnings }, { step, stoppable }) => {
    step({ title: "Decoding and certifying" });
    const given = exchangeStore.get();
    const decoded = await runJob((engine) => engine.decode(book, given), stoppable("Stop"));
    exchangeStore.set({ ...given, decoded: { ...decoded, warnings } });
  });
}

const MOST_TEXT_BYTES = 20_000_000;

export function openText(file: File, use: (text: string) => Partial<Exchange>): Promise<void> {
  return perform("Opening the file", async () => {
    if (file.size > MOST_TEXT_BYTES) throw new Error(`${file.name} is over 20 MB. Give counts, not single shots.`);
    changeExchange(use(await file.text()));
  });
}

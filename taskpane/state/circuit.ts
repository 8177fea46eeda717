import type { DecodedView, Measurements } from "../../src/hosts/worker/engine-circuits";
import { runJob } from "../../src/hosts/worker/engine-client";
import type { CircuitFormat } from "../../src/qaoa/exchange";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "./activity";
import { performOnBook } from "./book-job";
import { runOptions } from "./run";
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

export function exportCircuit(format: CircuitFormat, circuitName: string): Promise<void> {
  return performOnBook(async ({ book }, { step, stoppable }) => {
    step({ title: "Building the circuit" });
    const options = runOptions();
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

import { type OptionSpec, resolveOptions } from "../../src/tables/option-spec";
import type { LiveWorkbook } from "../host/host";
import { messageOf } from "./activity";
import { createStore } from "./store";

/** What the user has typed or chosen, by option key. A blank leaves the default. */
export type Entries = Readonly<Record<string, string>>;

export const entriesStore = createStore<Entries>({});

/** The entry of a flag that is on. */
export const YES = "Yes";

/** A save can empty Excel's undo history, so it waits for a pause in the typing. */
const SAVE_AFTER_MILLISECONDS = 1000;

/** Loads the workbook's settings, and saves each change to it. Where Excel refuses, they still hold while the pane is open. */
export async function keepSettingsWith({ readSettings, saveSettings }: LiveWorkbook): Promise<void> {
  entriesStore.set({ ...(await readSettings().catch(() => ({}))), ...entriesStore.get() });
  let timer: ReturnType<typeof setTimeout> | undefined;
  entriesStore.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(() => saveSettings(entriesStore.get()).catch(() => undefined), SAVE_AFTER_MILLISECONDS);
  });
}

function valueOf(spec: OptionSpec, entry = ""): string | number | boolean | undefined {
  const text = entry.trim();
  if (!text) return undefined;
  if (spec.type === "flag") return text === YES;
  // Text that is no number goes on as it is, so that the refusal can quote it.
  return spec.type === "choice" || Number.isNaN(Number(text)) ? text : Number(text);
}

export function optionsFrom<T extends object>(specs: readonly OptionSpec[], entries: Entries): Partial<T> {
  const values = specs.map((spec) => [spec.key, valueOf(spec, entries[spec.key])]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as Partial<T>;
}

export function faultOf(spec: OptionSpec, entries: Entries): string | undefined {
  try {
    resolveOptions([spec], optionsFrom([spec], entries));
  } catch (error) {
    return messageOf(error);
  }
}

export function isChanged(spec: OptionSpec, entries: Entries): boolean {
  return (valueOf(spec, entries[spec.key]) ?? spec.default) !== spec.default;
}

import { type OptionSpec, resolveOptions } from "../../src/tables/option-spec";
import { messageOf } from "./activity";
import { createStore } from "./store";

/** What the user has typed or chosen, by option key. A blank leaves the default. */
export type Entries = Readonly<Record<string, string>>;

export const entriesStore = createStore<Entries>({});

function valueOf(spec: OptionSpec, entry = ""): string | number | undefined {
  const text = entry.trim();
  if (!text) return undefined;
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

/** A setting of a run, declared once for the pane, the command line and the manual. */
export type OptionSpec = {
  /** Its field in the options object. */
  readonly key: string;
  /** Its flag, without the dashes. */
  readonly flag: string;
  readonly label: string;
  readonly help: string;
} & (
  | { readonly type: "integer" | "number"; readonly min: number; readonly max: number; readonly default: number | null }
  | { readonly type: "flag"; readonly default: false }
  | { readonly type: "choice"; readonly choices: readonly string[]; readonly default: string }
);

/** A setting that cannot be used. The message is meant for the user. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}

/** Fills in the defaults, and refuses a value that is out of range. */
export function resolveOptions<T extends object>(specs: readonly OptionSpec[], given: Partial<T>): T {
  const entries = specs.map((spec) => {
    const value: unknown = (given as Record<string, unknown>)[spec.key] ?? spec.default;
    if (value === null) return [spec.key, value];
    if (spec.type === "flag") {
      if (typeof value === "boolean") return [spec.key, value];
      throw new OptionError(`${spec.label} must be true or false, not ${String(value)}.`);
    }
    if (spec.type === "choice") {
      if (spec.choices.includes(value as string)) return [spec.key, value];
      throw new OptionError(`${spec.label} must be one of ${spec.choices.join(", ")}, not "${String(value)}".`);
    }
    const inRange = typeof value === "number" && value >= spec.min && value <= spec.max;
    if (inRange && (spec.type === "number" || Number.isInteger(value))) return [spec.key, value];
    const kind = spec.type === "integer" ? "a whole number" : "a number";
    throw new OptionError(`${spec.label} must be ${kind} from ${spec.min} to ${spec.max}, not ${String(value)}.`);
  });
  return Object.fromEntries(entries) as T;
}

/** What the commands share. */
import { type Command, Option } from "commander";
import type { OptionSpec } from "../../tables/option-spec";
import { say } from "./print";

export const BOOK_HELP = "an .xlsx file, or a folder of CSV files";
export const JSON_HELP = "print one JSON object";

export const EXIT = { certified: 0, notCertified: 1, invalid: 2 } as const;

export function exitWith(status: string): void {
  process.exitCode = status === "certified" ? EXIT.certified : status === "invalid" ? EXIT.invalid : EXIT.notCertified;
}

function optionOf(spec: OptionSpec): Option {
  if (spec.type === "flag") return new Option(`--${spec.flag}`, spec.help);
  const choices = spec.type === "choice" ? ` One of ${spec.choices.join(", ")}.` : "";
  const fallback = spec.default === null ? "" : ` Default: ${spec.default}.`;
  return new Option(`--${spec.flag} <${spec.type === "choice" ? "name" : "number"}>`, spec.help + choices + fallback);
}

export function addOptions(command: Command, specs: readonly OptionSpec[], heading?: string): Command {
  for (const spec of specs) command.addOption(heading ? optionOf(spec).helpGroup(heading) : optionOf(spec));
  return command;
}

/** The options that were given. Text that is no number is passed on, for `resolveOptions` to refuse by name. */
export function optionsOf<T>(flags: object, specs: readonly OptionSpec[]): Partial<T> {
  const entries = specs.flatMap((spec): [string, unknown][] => {
    const text = (flags as Record<string, string | undefined>)[optionOf(spec).attributeName()];
    if (text === undefined) return [];
    if (spec.type === "flag") return [[spec.key, true]];
    const isNumber = spec.type !== "choice" && text.trim() !== "" && !Number.isNaN(Number(text));
    return [[spec.key, isNumber ? Number(text) : text]];
  });
  return Object.fromEntries(entries) as Partial<T>;
}

// npm passes one Ctrl-C on, so it can arrive twice.
const SAME_PRESS_MS = 1000;
const INTERRUPTED = 130;

/** The first Ctrl-C ends the work with its best result; a second ends the program. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let pressed = 0;
  const stop = (): void => {
    if (pressed && Date.now() - pressed > SAME_PRESS_MS) process.exit(INTERRUPTED);
    if (pressed) return;
    pressed = Date.now();
    say("Stopping, and keeping the best result so far. Press Ctrl-C again to quit without it.");
    controller.abort();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return controller.signal;
}

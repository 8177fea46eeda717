import type { OptionSpec } from "../../tables/option-spec";

export interface SeriesOptions {
  readonly posted: "closing" | "opening";
}

export const REPLAY_OPTIONS: readonly OptionSpec[] = [
  {
    key: "posted",
    flag: "posted",
    label: "Posted is",
    help: "closing: a day's Posted is what the desk held after that day's movements. opening: before them, so the next book shows what the desk did.",
    type: "choice",
    choices: ["closing", "opening"],
    default: "closing",
  },
];

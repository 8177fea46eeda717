import type { OptionSpec } from "../../tables/option-spec";

export interface StressOptions {
  readonly timeLimit: number;
}

export const STRESS_OPTIONS: readonly OptionSpec[] = [
  {
    key: "timeLimit",
    flag: "time-limit",
    label: "Time limit",
    help: "Seconds for each full search, which runs only where calls are short or hard to meet.",
    type: "number",
    min: 0.1,
    max: 86_400,
    default: 5,
  },
];

import type { OptionSpec } from "../../tables/option-spec";

export interface StressOptions {
  readonly timeLimit: number;
}

export const STRESS_OPTIONS: readonly OptionSpec[] = [
  {
    key: "timeLimit",
    flag: "time-limit",
    label: "Time limit",
    help: "Seconds to search for the least shortfall, in each scenario that has one.",
    type: "number",
    min: 0.1,
    max: 86_400,
    default: 5,
  },
];

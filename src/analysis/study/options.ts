import { type OptionSpec, resolveOptions } from "../../tables/option-spec";
import { resolveRunOptions, type RunOptions } from "../../search/options";
import { numberOption } from "../../qaoa/options";

export interface StudyOnlyOptions {
  readonly seeds: number;
  /** Null: as many as suit the book. */
  readonly studyNeighbourhoods: number | null;
  readonly evaluationCharge: number;
  readonly gateCharge: number;
}

/** The time limit and the gap are those of the HiGHS reference. */
export type StudyOptions = RunOptions & StudyOnlyOptions;

/** A study takes these besides the options of a run. */
export const STUDY_OPTIONS: readonly OptionSpec[] = [
  numberOption("seeds", "Seeds", "How many seeds each mean and spread is taken over.", "integer", [1, 3, 100]),
  numberOption(
    "studyNeighbourhoods",
    "Neighbourhoods in a study",
    "How many each sampler tries in turn, and how many around the start it is graded on. By default about two for each account, and four.",
    "integer",
    [1, null, 10_000],
  ),
  numberOption(
    "evaluationCharge",
    "Charge for evaluations",
    "In choosing N and K: the gap that 1,000 circuit evaluations a neighbourhood are worth.",
    "number",
    [0, 0.01, 1],
  ),
  numberOption(
    "gateCharge",
    "Charge for gates",
    "In choosing N and K: the gap that 1,000 two-qubit gates are worth.",
    "number",
    [0, 0.002, 1],
  ),
];

export function resolveStudyOptions(given: Partial<StudyOptions>): StudyOptions {
  return { ...resolveRunOptions(given), ...resolveOptions<StudyOnlyOptions>(STUDY_OPTIONS, given) };
}

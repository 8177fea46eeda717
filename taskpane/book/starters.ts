import { STANDARD_SCHEDULES } from "../../src/report/new-book/schedules";
import { type Sample, SAMPLES } from "../host/samples";
import { addSchedule, openSample, openTemplate } from "../state/book";
import type { MenuAction } from "../ui/ActionMenu";

export const BOOK_FILES = ".xlsx,.xlsm,.csv,.tsv,.txt";

export const sampleActions = (samples: readonly Sample[]): MenuAction[] =>
  samples.map((sample) => ({ label: sample.title, description: sample.description, run: () => openSample(sample) }));

export const STARTER_ACTIONS: readonly MenuAction[] = [
  { label: "Blank template", run: openTemplate },
  ...sampleActions(SAMPLES),
];

export const SCHEDULE_ACTIONS: readonly MenuAction[] = STANDARD_SCHEDULES.map(({ label, description, sheets }) => ({
  label,
  description,
  run: () => addSchedule(label, sheets),
}));

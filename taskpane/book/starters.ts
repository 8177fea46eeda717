import { STANDARD_SCHEDULES } from "../../src/report/schedules";
import type { Sample } from "../host/samples";
import { addInputSheets, openSample } from "../state/book";
import type { MenuAction } from "../ui/ActionMenu";

export const BOOK_FILES = ".xlsx,.xlsm,.csv,.tsv,.txt";

export const addTemplate = (): Promise<void> =>
  addInputSheets("Template", async () => (await import("../../src/report/template")).templateSheets());

export const sampleActions = (samples: readonly Sample[]): MenuAction[] =>
  samples.map((sample) => ({ label: sample.title, description: sample.description, run: () => openSample(sample) }));

export const SCHEDULE_ACTIONS: readonly MenuAction[] = STANDARD_SCHEDULES.map(({ label, description, sheets }) => ({
  label,
  description,
  run: () => addInputSheets(label, async () => sheets),
}));

import { proxy } from "comlink";
import { askEngine, GRACE, runJob } from "../../src/hosts/worker/engine-client";
import { resolveOptions } from "../../src/tables/option-spec";
import { STUDY_OPTIONS, type StudyOnlyOptions } from "../../src/analysis/study/options";
import type { StudyHooks, StudyResult } from "../../src/analysis/study/result";
import { performOnBook } from "./book-job";
import { runOptions } from "./run";
import { entriesStore, optionsFrom } from "./settings";
import { createStore } from "./store";
import { writeReport } from "./written";

export interface Study {
  readonly result: StudyResult;
  /** Of the book that was studied. */
  readonly fingerprint: string;
  readonly warnings: readonly string[];
}

export const studyStore = createStore<Study | null>(null);

export function runStudy(): Promise<void> {
  return performOnBook(async ({ book, fingerprint, warnings }, { step, update, stoppable }) => {
    const own = resolveOptions<StudyOnlyOptions>(STUDY_OPTIONS, optionsFrom(STUDY_OPTIONS, entriesStore.get()));
    const options = { ...runOptions(), ...own };
    step({ title: "Running the study" });
    const signal = stoppable("Stop and keep what is done");
    const onProgress: StudyHooks["onProgress"] = ({ label, done, total }) =>
      update({ detail: label, fraction: done / total });
    const result = await runJob((engine) => engine.study(book, options, proxy(onProgress)), signal, GRACE.finishedPart);
    studyStore.set({ result, fingerprint, warnings });
  });
}

export const writeStudy = ({ result }: Study): Promise<void> =>
  writeReport("Study", () => askEngine((engine) => engine.studySheets(result)));

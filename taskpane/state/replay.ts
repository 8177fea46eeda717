import { proxy } from "comlink";
import series from "../../samples/replay/index.json";
import { GRACE, runJob } from "../../src/hosts/worker/engine-client";
import type { DayFiles, ReplayView } from "../../src/hosts/worker/engine-replay";
import type { ReplayHooks } from "../../src/analysis/replay/replay";
import { REPLAY_OPTIONS } from "../../src/analysis/replay/options";
import { fetchSampleFiles } from "../host/samples";
import { formatDate } from "../ui/format";
import { perform } from "./activity";
import { runOptions } from "./run";
import { entriesStore, optionsFrom } from "./settings";
import { createStore } from "./store";

/** `label` says what was replayed. */
export const replayStore = createStore<(ReplayView & { readonly label: string }) | null>(null);

function replay(label: string, load: () => Promise<readonly DayFiles[]>): Promise<void> {
  return perform("Reading the series", async ({ update, stoppable }) => {
    const options = { ...runOptions(), ...optionsFrom(REPLAY_OPTIONS, entriesStore.get()) };
    const days = await load();
    update({ title: "Replaying" });
    const signal = stoppable("Stop and keep the days done");
    const onProgress: ReplayHooks["onProgress"] = ({ date, day, days }) =>
      update({ detail: `${formatDate(date)}, day ${day} of ${days}`, fraction: (day - 1) / days });
    replayStore.set({
      label,
      ...(await runJob((engine) => engine.replay(days, options, proxy(onProgress)), signal, GRACE.finishedPart)),
    });
  });
}

/** Each workbook is a day, and so are the CSV files of each folder. Hidden files and Excel's lock files are not. */
function daysOf(files: readonly File[]): DayFiles[] {
  const days = new Map<string, File[]>();
  for (const file of files.filter(({ name }) => /^[^.~].*\.(xlsx|csv)$/i.test(name))) {
    const path = file.webkitRelativePath || file.name;
    const name = /\.xlsx$/i.test(path) ? path : path.slice(0, -file.name.length - 1);
    days.set(name, [...(days.get(name) ?? []), file]);
  }
  if (!days.size) throw new Error("No books were found. Choose a workbook for each day, or a folder that holds them.");
  return [...days].map(([path, dayFiles]) => ({ name: path.split("/").pop()!, files: dayFiles }));
}

export const replayFiles = (files: readonly File[]): Promise<void> => replay("Your series", async () => daysOf(files));

export function replaySample(): Promise<void> {
  const dayOf = async (name: string): Promise<DayFiles> => ({
    name,
    files: await fetchSampleFiles(`replay/${name}`, series.files),
  });
  return replay(`${series.title}. ${series.description}`, () => Promise.all(series.days.map(dayOf)));
}

/** Tickets that went out and were not recorded would be asked for again, so the user is asked about them first. */
import { noticeStore } from "./activity";
import { bookStore } from "./book";
import { changeRun, isRecorded, runStore } from "./run";
import { record, recordSheets } from "./send";
import { showTickets } from "./tab";
import { awaitsRecord, markWritten, writtenStore } from "./written";

/** Whatever stops the record is shown beside its button. */
function recordOnShow(): Promise<void> {
  showTickets("send");
  return record();
}

/** Starts work that replaces the plan on show. A run of an earlier session is known by the mark on its sheets. */
export async function onceAccountedFor(start: () => Promise<void>): Promise<void> {
  const [run, book] = [runStore.get(), bookStore.get()];
  const isOnShow = run?.instructed && !isRecorded(run, book);
  const written = writtenStore
    .get()
    .find((each) => (isOnShow ? each.id === run.written.get(run.plan) : awaitsRecord(each, book)));
  if (!isOnShow && !written) return start();
  const letGo = async (): Promise<void> => {
    if (isOnShow) changeRun({ instructed: false });
    if (written) await markWritten(written.id, { instructed: false }).catch(() => undefined);
    await start();
  };
  const plan = isOnShow ? "the last plan" : written!.label;
  noticeStore.set({
    intent: "warning",
    text: `You made instructions or notices for ${plan}, and have not recorded it. If they were sent and are not in Posted yet, record them, or the next plan will meet the same calls again.`,
    action: { label: "Record them", run: () => void (isOnShow ? recordOnShow() : recordSheets(written!)) },
    otherAction: { label: "Go on without", run: () => void letGo() },
  });
}

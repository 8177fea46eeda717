import type { MessageBarIntent } from "@fluentui/react-components";
import { createStore, useStore } from "./store";

/** What the pane is doing. It does one thing at a time. */
export interface Activity {
  readonly title: string;
  readonly detail?: string;
  /** From 0 to 1. Left out where it cannot be told. */
  readonly fraction?: number;
  /** Seconds allowed from `startedAt`, for a bar that fills with time. */
  readonly clock?: { readonly startedAt: number; readonly limit: number };
  readonly figures?: Readonly<Record<string, string>>;
  readonly stop?: { readonly label: string; readonly run: () => void };
}

export interface Notice {
  readonly intent: MessageBarIntent;
  readonly text: string;
  readonly action?: { readonly label: string; readonly run: () => void };
  /** A second answer, where the notice is a question. */
  readonly otherAction?: Notice["action"];
}

export const activityStore = createStore<Activity | null>(null);
export const noticeStore = createStore<Notice | null>(null);
export const waitingForEditStore = createStore(false);

export const useBusy = (): boolean => useStore(activityStore) !== null;
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export interface Reporter {
  /** Starts the next step, with nothing left showing of the last. */
  readonly step: (activity: Activity) => void;
  readonly update: (change: Partial<Activity>) => void;
  /** Offers the user a stop button with this label, until the next step. */
  readonly stoppable: (label: string) => AbortSignal;
}

/** Runs one action of the user's, shows its progress, and turns its failure into a notice. */
export async function perform(title: string, action: (reporter: Reporter) => Promise<void>): Promise<void> {
  if (activityStore.get()) return;
  let finished = false;
  const step = (activity: Activity): void => void (finished || activityStore.set(activity));
  const update = (change: Partial<Activity>): void => step({ ...activityStore.get()!, ...change });
  const stoppable = (label: string): AbortSignal => {
    const controller = new AbortController();
    const run = (): void => {
      update({ title: "Stopping", stop: undefined });
      controller.abort();
    };
    update({ stop: { label, run } });
    return controller.signal;
  };
  noticeStore.set(null);
  step({ title });
  try {
    await action({ step, update, stoppable });
  } catch (error) {
    const stopped = error instanceof Error && error.name === "AbortError";
    noticeStore.set(
      stopped
        ? { intent: "info", text: "Stopped before there was a result. Nothing was written." }
        : { intent: "error", text: messageOf(error) },
    );
  } finally {
    finished = true;
    activityStore.set(null);
  }
}

import type { WrittenRun } from "../../src/hosts/excel";
import { askEngine, runJob } from "../../src/hosts/worker/engine-client";
import type { Verification } from "../../src/audit/verify";
import type { Workbook } from "../../src/tables/workbook";
import { currentHost } from "../host/host";
import { perform } from "./activity";
import { createStore } from "./store";
import { refreshWritten, writtenStore } from "./written";

export interface Verified {
  /** The file or run that was checked. */
  readonly name: string;
  readonly checkedAt: string;
  readonly verification: Verification;
  /** Its cells are in the open workbook. */
  readonly live: boolean;
}

export const verifiedStore = createStore<Verified | null>(null);

function verify(load: () => Promise<Pick<Verified, "name" | "live"> & { audit: Workbook | string }>): Promise<void> {
  return perform("Verifying", async ({ stoppable }) => {
    verifiedStore.set(null);
    const { audit, ...subject } = await load();
    verifiedStore.set({
      ...subject,
      checkedAt: new Date().toISOString(),
      verification: await runJob<Verification>((engine) => engine.verify(audit), stoppable("Stop")),
    });
  });
}

export function verifyFile([file]: readonly File[]): Promise<void> {
  return verify(async () => ({
    name: file.name,
    live: false,
    audit: /\.json$/i.test(file.name) ? await file.text() : await askEngine((engine) => engine.readFiles([file])),
  }));
}

/** Without a run: the latest result in the workbook, or else an exported audit that is open in Excel. */
export function verifySheets(chosen?: WrittenRun): Promise<void> {
  return verify(async () => {
    await refreshWritten();
    const run = chosen ?? writtenStore.get().find(hasAudit);
    const audit = await currentHost().live!.readRun(run?.id ?? null);
    return { name: run?.label ?? "This workbook", live: true, audit };
  });
}

export const hasAudit = (run: WrittenRun): boolean => run.sheets.some((name) => name.startsWith("Audit"));

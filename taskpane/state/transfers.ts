import type { TransferStatus } from "../../src/day/pending/sheet";
import { askEngine } from "../../src/hosts/worker/engine-client";
import { countOf } from "../../src/tables/wording";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "./activity";
import { readOpenBook, rereadBook } from "./book";

/** By `transferKey`. */
export type TransferAnswers = ReadonlyMap<string, TransferStatus>;

export function answerTransfers(answers: TransferAnswers): Promise<void> {
  return perform("Saving the answers", async () => {
    const { workbook, transfers } = await readOpenBook();
    const { sheet, changed, problems } = await askEngine((engine) => engine.answer(workbook, transfers, answers));
    const error = problems.find(({ severity }) => severity === "error");
    if (error) throw new Error(error.message);
    if (sheet) await currentHost().saveOwnSheet(sheet);
    await rereadBook();
    const [first, ...others] = problems.map(({ message }) => message);
    const more = others.length ? `Posted leaves ${countOf(others.length, "more answer")} in doubt.` : "";
    const text = [`Saved ${countOf(changed, "answer")}.`, first, more].filter(Boolean).join(" ");
    noticeStore.set({ intent: first ? "warning" : "success", text });
  });
}

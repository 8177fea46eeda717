/**
 * A sheet is a draft while it is being written, and gets its real name only once the whole write has succeeded.
 * With co-authoring, a draft in the workbook may be another user's write in progress.
 */
import { batch } from "./session";

const DRAFT_NAME = /^CRHO writing ([0-9a-f]{8}) \d+$/;
const STARTED_AT = "CRHO.draft";
/** No write takes this long, even by two computers' clocks that disagree. */
const ABANDONED_AFTER_MILLISECONDS = 24 * 3_600_000;

/** The writes that this add-in has begun since it started. They take turns, so any earlier one has ended. */
const ownWrites = new Set<string | undefined>();

export const isDraft = (name: string): boolean => DRAFT_NAME.test(name);

export function newWriteId(): string {
  return crypto.getRandomValues(new Uint32Array(1))[0].toString(16).padStart(8, "0");
}

/** Adds that many empty drafts, and gives their ids. */
export async function addDrafts(count: number): Promise<string[]> {
  const writeId = newWriteId();
  ownWrites.add(writeId);
  const drafts = await batch(({ workbook }) =>
    Array.from({ length: count }, (_, index) => {
      const draft = workbook.worksheets.add(`CRHO writing ${writeId} ${index + 1}`);
      draft.customProperties.add(STARTED_AT, new Date().toISOString());
      return draft.load("id");
    }),
  );
  return drafts.map(({ id }) => id);
}

/** Deletes the sheets with these ids, our own unfinished drafts, and anyone's that were begun over a day ago. */
export function discardDrafts(ids: readonly string[] = []): Promise<void> {
  return batch(async (context) => {
    const { items } = await context.sync(context.workbook.worksheets.load("items/id,items/name"));
    const isOwn = ({ id, name }: Excel.Worksheet): boolean =>
      ids.includes(id) || ownWrites.has(DRAFT_NAME.exec(name)?.[1]);
    const others = items.filter((sheet) => isDraft(sheet.name) && !isOwn(sheet));
    const stamps = others.map((sheet) => sheet.customProperties.getItemOrNullObject(STARTED_AT).load("value"));
    await context.sync();
    const isAbandoned = (stamp: Excel.WorksheetCustomProperty): boolean =>
      !stamp.isNullObject && Date.now() - Date.parse(stamp.value) > ABANDONED_AFTER_MILLISECONDS;
    for (const sheet of [...items.filter(isOwn), ...others.filter((_, s) => isAbandoned(stamps[s]))]) sheet.delete();
  });
}

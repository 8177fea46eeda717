/** One copy of the user's sheets for the pane and the formulas, kept up to date by Excel's events. */
import type { Sheet, Workbook } from "../../tables/workbook";
import { awaitCalculation, calculate, readCalculation, stalenessOf } from "./calculation";
import { isDraft } from "./drafts";
import { type ExcelError, toExcelError } from "./excel-error";
import { isPartOfBook } from "./own-sheets";
import { readSheet } from "./read-sheet";
import { batch, forUser, inTurn } from "./session";
import { readDateSystem, type SheetOutline, surveySheets } from "./survey";

export type WorkbookState = { readonly workbook: Workbook } | { readonly error: ExcelError };

interface CachedSheet {
  readonly outline: string;
  readonly content: string;
  readonly sheet: Sheet;
}

const READING = "read the workbook";
// A paste or a recalculation raises many events, which one read should answer.
const SETTLE_MILLISECONDS = 100;
const LONGEST_RETRY_MILLISECONDS = 30_000;
const LONGEST_REST_MILLISECONDS = 2_000;
const MOST_PASSES = 3;

const listeners = new Set<(state: WorkbookState) => void>();
/** These three hold the ids of sheets. */
let cache = new Map<string, CachedSheet>();
const outdated = new Set<string>();
const edited = new Set<string>();
let state: WorkbookState | undefined;
let dateSystem: Workbook["dateSystem"] | undefined;
let listening = false;
let scheduled = false;
let failures = 0;
/** The user has had Excel calculate, for the full read that comes next. */
let justCalculated = false;
/** No read starts by itself before this time. */
let restUntil = 0;

const isInput = ({ name, own }: SheetOutline): boolean => !isDraft(name) && (!own || isPartOfBook({ name }));

function publish(next: WorkbookState): void {
  state = next;
  for (const listener of [...listeners]) listener(next);
}

function listen(): Promise<void> {
  const onOutdated = async ({ worksheetId }: { worksheetId: string }): Promise<void> => {
    outdated.add(worksheetId);
    refreshSoon();
  };
  const onListChanged = async (): Promise<void> => refreshSoon();
  return batch(({ workbook: { worksheets } }) => {
    worksheets.onChanged.add((event) => (edited.add(event.worksheetId), onOutdated(event)));
    // A format tells 2% from 2, and a date from a number.
    for (const event of [worksheets.onCalculated, worksheets.onFormatChanged, worksheets.onRowSorted])
      event.add(onOutdated);
    // Renaming a sheet has no event in API 1.14, so it is noticed at the next of these.
    for (const event of [worksheets.onAdded, worksheets.onDeleted, worksheets.onActivated]) event.add(onListChanged);
  });
}

async function cachedSheet(outline: SheetOutline, everything: boolean): Promise<CachedSheet> {
  const known = cache.get(outline.id);
  const key = JSON.stringify(outline);
  if (!outdated.delete(outline.id) && !everything && known?.outline === key) return known;
  edited.delete(outline.id);
  const sheet = await readSheet(outline, everything ? undefined : known?.sheet);
  const content = JSON.stringify(sheet);
  return { outline: key, content, sheet: known?.content === content ? known.sheet : sheet };
}

/** Fetches the sheets that may have changed. A sheet that has not keeps its identity. */
async function readChanges(everything: boolean): Promise<Sheet[]> {
  const outlines = await surveySheets();
  const next = new Map<string, CachedSheet>();
  for (const outline of outlines.filter(isInput)) next.set(outline.id, await cachedSheet(outline, everything));
  cache = next;
  return [...cache.values()].map(({ sheet }) => sheet);
}

/** A workbook that has not changed keeps its identity too. */
async function readWorkbook(everything: boolean): Promise<Workbook> {
  // Listening comes first, so that no edit falls between the read and the first event.
  if (!listening) await listen();
  listening = true;
  if (everything || !dateSystem) dateSystem = await readDateSystem();
  let calculated = everything && justCalculated;
  if (everything) justCalculated = false;
  const before = everything ? await awaitCalculation(calculated) : undefined;
  let sheets = await readChanges(everything);
  // An edit between two requests would leave a book that never existed.
  for (let pass = 1; pass < MOST_PASSES && [...edited].some((id) => cache.has(id)); pass++) {
    sheets = await readChanges(false);
    calculated = false;
  }
  const after = await readCalculation();
  // Between runs an unfinished calculation is passed over: its end raises an event, and the cells are read again then.
  const stale = stalenessOf(before ? [before, after] : [{ ...after, unfinished: false }], calculated);
  const last = state && "workbook" in state ? state.workbook : undefined;
  const same = last?.dateSystem === dateSystem && last.stale === stale && last.sheets.length === sheets.length;
  if (same && sheets.every((sheet, index) => sheet === last.sheets[index])) return last;
  return { sheets, dateSystem, ...(stale && { stale }) };
}

async function refresh(everything: boolean): Promise<Workbook> {
  try {
    const workbook = await readWorkbook(everything);
    failures = 0;
    if (!state || !("workbook" in state) || state.workbook !== workbook) publish({ workbook });
    return workbook;
  } catch (error) {
    cache.clear();
    // A sheet deleted during the read fails it once. After that, old figures must not pass for current ones.
    if (++failures > 1) publish({ error: toExcelError(error, READING) });
    refreshSoon(Math.min(SETTLE_MILLISECONDS * 3 ** failures, LONGEST_RETRY_MILLISECONDS));
    throw error;
  }
}

/** For a change that Excel has told of, or one of our own that it will not. */
export function refreshSoon(milliseconds = SETTLE_MILLISECONDS): void {
  if (scheduled || listeners.size === 0) return;
  scheduled = true;
  const job = async (): Promise<void> => {
    scheduled = false;
    const started = performance.now();
    await refresh(false);
    // Live prices never stop changing, and must not keep Excel busy with our reads.
    restUntil = performance.now() + Math.min(performance.now() - started, LONGEST_REST_MILLISECONDS);
  };
  // Listeners hear of a failure from `refresh`.
  const start = (): unknown =>
    performance.now() < restUntil ? setTimeout(start, restUntil - performance.now()) : inTurn(job).catch(() => {});
  setTimeout(start, milliseconds);
}

/** Every sheet read anew, for a run: another add-in can switch events off. */
export function freshWorkbook(): Promise<Workbook> {
  return forUser(READING, () => refresh(true));
}

/** Has Excel calculate. The next `freshWorkbook` is then not stale for being in manual mode. */
export function calculateWorkbook(): Promise<void> {
  return forUser("calculate the workbook", async () => {
    await calculate();
    justCalculated = true;
  });
}

/** The listener hears of the workbook as it is, and then of each change to it. */
export function subscribeToWorkbook(listener: (state: WorkbookState) => void): () => void {
  // Nothing was read while nobody listened.
  if (listeners.size === 0) state = undefined;
  const known = state;
  listeners.add(listener);
  if (known) queueMicrotask(() => state === known && listeners.has(listener) && listener(known));
  else refreshSoon(0);
  return () => void listeners.delete(listener);
}

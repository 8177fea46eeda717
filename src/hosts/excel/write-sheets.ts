/** Writes new sheets, all or none. They are filled under draft names, and renamed only once every one is whole. */
import type { Mapping } from "../../reading/mapping";
import { mappingSheet } from "../../reading/mapping-sheet";
import { isOwnInput } from "../../reading/own-inputs";
import { layOut, type SheetGeometry } from "../../report/geometry";
import type { OutputSheet } from "../../tables/layout";
import { wordKey } from "../../tables/values/text-types";
import { placeLinks } from "../sheet-links";
import { tableNamer } from "../table-names";
import { addDrafts, discardDrafts, newWriteId } from "./drafts";
import { ExcelError, toExcelError } from "./excel-error";
import { refreshSoon } from "./live-workbook";
import { addChart } from "./render-chart";
import { addLink, sheetParts } from "./render-sheet";
import { type RunMarks, sheetsToReplace, stampSheet } from "./runs";
import { batch, forUser, refuseIfProtected } from "./session";
import { nameTaken, tabNames } from "./sheet-names";
import { performSteps } from "./steps";
import { readDateSystem, type SheetOutline, surveySheets } from "./survey";

export interface WriteOptions {
  /** What `listRuns` calls these sheets. */
  readonly label?: string;
  readonly onProgress?: (fraction: number) => void;
  /** The sheet to go to afterwards. By default the first that is not hidden. */
  readonly show?: string;
  readonly marks?: RunMarks;
  /**
   * Has these sheets replace the last run that was written so, unless that was acted on or renamed.
   * `recorded` has the References of the book's transfers.
   */
  readonly tidy?: { readonly recorded: readonly string[] };
}

type Survey = readonly SheetOutline[];

const WRITING = "write the sheets";
const CLEANUP_ATTEMPTS = 3;

/** Whether those sheets, and our own drafts, are gone. */
async function discard(ids: readonly string[]): Promise<boolean> {
  for (let attempt = 0; attempt < CLEANUP_ATTEMPTS; attempt++) {
    try {
      await discardDrafts(ids);
      return true;
    } catch {
      // The caller knows what it means that they are left.
    }
  }
  return false;
}

async function undo(ids: readonly string[], error: unknown): Promise<ExcelError> {
  const { reason, message } = toExcelError(error, WRITING);
  const outcome = (await discard(ids))
    ? "Nothing was changed, and you can try again."
    : 'Sheets named "CRHO writing …" are unfinished: do not use them. Delete them, or write again, which removes them.';
  return new ExcelError(reason, `${message} ${outcome}`);
}

async function fill(
  ids: readonly string[],
  sheets: readonly OutputSheet[],
  survey: Survey,
  options: WriteOptions,
): Promise<SheetGeometry[]> {
  const definedNames = await batch(({ workbook }) => workbook.names.load("items/name"));
  const taken = [...definedNames.items, ...survey.flatMap(({ tables }) => tables)];
  const uniqueName = tableNamer(taken.map(({ name }) => name));
  const dateSystem = await readDateSystem();
  const geometries = sheets.map((sheet) => layOut(sheet, dateSystem));
  const steps = geometries.flatMap((geometry, s) =>
    sheetParts(sheets[s].kind, geometry, uniqueName).map((part) => ({ ...part, sheetId: ids[s] })),
  );
  await performSteps(steps, options.onProgress);
  for (const [s, { charts, tables }] of geometries.entries()) {
    for (const chart of charts) await addChart(ids[s], chart, tables[chart.table]);
  }
  return geometries;
}

async function prepare(): Promise<Survey> {
  await refuseIfProtected("added");
  await discardDrafts();
  return surveySheets();
}

/** `commit` gets the finished drafts, to give them their names. */
async function writeDrafts(
  sheets: readonly OutputSheet[],
  survey: Survey,
  options: WriteOptions,
  commit: (drafts: Excel.Worksheet[], context: Excel.RequestContext, geometries: readonly SheetGeometry[]) => void,
): Promise<void> {
  let ids: string[] = [];
  try {
    ids = await addDrafts(sheets.length);
    const geometries = await fill(ids, sheets, survey, options);
    await batch((context) =>
      commit(
        ids.map((id) => context.workbook.worksheets.getItem(id)),
        context,
        geometries,
      ),
    );
  } catch (error) {
    throw await undo(ids, error);
  } finally {
    refreshSoon();
  }
}

/** Moves sheets out of the way of those that take their names. */
function setAside({ workbook }: Excel.RequestContext, sheets: Survey): Excel.Worksheet[] {
  const writeId = newWriteId();
  return sheets.map(({ id }, index) => {
    const sheet = workbook.worksheets.getItem(id);
    sheet.name = `CRHO replaced ${writeId} ${index + 1}`;
    return sheet;
  });
}

/** Where the write fails, the sheets that it was to replace get their names back. */
async function inPlaceOf(old: Survey, write: Promise<void>): Promise<void> {
  try {
    await write;
  } catch (error) {
    const restore = ({ workbook }: Excel.RequestContext): void =>
      old.forEach(({ id, name }) => (workbook.worksheets.getItem(id).name = name));
    if (old.length) await batch(restore);
    throw error;
  }
}

/** Returns the names that the sheets were given. No sheet that was there is changed, but for a run that `tidy` replaces. */
export function writeSheets(sheets: readonly OutputSheet[], options: WriteOptions = {}): Promise<string[]> {
  const { label = sheets[0].name, show, marks, tidy } = options;
  return forUser(WRITING, async () => {
    const survey = await prepare();
    const old = tidy ? await sheetsToReplace(survey, tidy.recorded) : [];
    const staying = survey.filter((sheet) => !old.some(({ id }) => id === sheet.id)).map(({ name }) => name);
    const tabs = tabNames(sheets, staying);
    const run = { id: newWriteId(), label, writtenAt: new Date().toISOString(), replaceable: Boolean(tidy), ...marks };
    const write = writeDrafts(sheets, survey, options, (drafts, context, geometries) => {
      drafts.forEach((draft, s) => sheets[s].kind === "result" && stampSheet(draft, run, tabs[s]));
      setAside(context, old);
      drafts.forEach((draft, s) => (draft.name = tabs[s]));
      // A link names its sheet, so it is made once that sheet has its name, which may have a suffix.
      const tabOf = (name: string): string => tabs[sheets.findIndex((sheet) => sheet.name === name)] ?? name;
      drafts.forEach((draft, s) => {
        for (const link of placeLinks(sheets[s], geometries[s])) addLink(draft, { ...link, sheet: tabOf(link.sheet) });
      });
      drafts.find((_, s) => !sheets[s].hidden && sheets[s].name === (show ?? sheets[s].name))?.activate();
      drafts.forEach((draft, s) => sheets[s].hidden && (draft.visibility = "Hidden"));
    });
    await inPlaceOf(old, write);
    // The new run is whole by now. Should the old sheets not go, their names say what they are.
    if (old.length) await discard(old.map(({ id }) => id));
    return tabs;
  });
}

/** Writes a sheet of ours that is part of the book, where the command finds it too. The old one stays until the new is whole. */
export function saveOwnSheet(sheet: OutputSheet): Promise<void> {
  return forUser(`save ${sheet.name}`, async () => {
    const survey = await prepare();
    const old = survey.filter(({ name }) => wordKey(name) === wordKey(sheet.name)).slice(0, 1);
    // The rows of Pending and Overrides are carried over, also from a CSV file that was copied in without our mark.
    if (old.some((each) => !each.own && !isOwnInput(each))) throw nameTaken([old[0].name]);
    const write = writeDrafts([sheet], survey, {}, ([draft], context) => {
      const [replaced] = setAside(context, old);
      draft.name = sheet.name;
      replaced?.delete();
    });
    await inPlaceOf(old, write);
  });
}

export const saveMapping = (mapping: Mapping): Promise<void> => saveOwnSheet(mappingSheet(mapping));

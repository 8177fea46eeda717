/** Writes new sheets, all or none. They are filled under draft names, and renamed only once every one is whole. */
import type { Mapping } from "../../reading/mapping";
import { isMappingSheet, MAPPING_SHEET, mappingSheet } from "../../reading/mapping-sheet";
import { layOut, type SheetGeometry } from "../../report/geometry";
import type { OutputSheet } from "../../tables/layout";
import { placeLinks } from "../sheet-links";
import { tableNamer } from "../table-names";
import { addDrafts, discardDrafts, newWriteId } from "./drafts";
import { ExcelError, toExcelError } from "./excel-error";
import { refreshSoon } from "./live-workbook";
import { addChart } from "./render-chart";
import { addLink, sheetParts } from "./render-sheet";
import { stampSheet } from "./runs";
import { batch, forUser, refuseIfProtected } from "./session";
import { nameTaken, tabNames } from "./sheet-names";
import { performSteps } from "./steps";
import { readDateSystem, type SheetOutline, surveySheets } from "./survey";

export interface WriteOptions {
  /** What `listRuns` calls these sheets. */
  readonly label?: string;
  readonly onProgress?: (fraction: number) => void;
}

type Survey = readonly SheetOutline[];

const WRITING = "write the sheets";
const CLEANUP_ATTEMPTS = 3;

async function undo(ids: readonly string[], error: unknown): Promise<ExcelError> {
  const { reason, message } = toExcelError(error, WRITING);
  for (let attempt = 0; attempt < CLEANUP_ATTEMPTS; attempt++) {
    try {
      await discardDrafts(ids);
      return new ExcelError(reason, `${message} Nothing was changed, and you can try again.`);
    } catch {
      // The first error is the one to report.
    }
  }
  const left =
    'Sheets named "CRHO writing …" are unfinished: do not use them. Delete them, or write again, which removes them.';
  return new ExcelError(reason, `${message} ${left}`);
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

/** Returns the names that the sheets were given, and shows the first that is not hidden. No sheet that was there is changed. */
export function writeSheets(sheets: readonly OutputSheet[], options: WriteOptions = {}): Promise<string[]> {
  return forUser(WRITING, async () => {
    const survey = await prepare();
    const tabs = tabNames(
      sheets,
      survey.map(({ name }) => name),
    );
    const run = { id: newWriteId(), label: options.label ?? sheets[0].name, writtenAt: new Date().toISOString() };
    await writeDrafts(sheets, survey, options, (drafts, _, geometries) => {
      drafts.forEach((draft, s) => sheets[s].kind === "result" && stampSheet(draft, run, tabs[s]));
      drafts.forEach((draft, s) => (draft.name = tabs[s]));
      // A link names its sheet, so it is made once that sheet has its name, which may have a suffix.
      const tabOf = (name: string): string => tabs[sheets.findIndex((sheet) => sheet.name === name)] ?? name;
      drafts.forEach((draft, s) => {
        for (const link of placeLinks(sheets[s], geometries[s])) addLink(draft, { ...link, sheet: tabOf(link.sheet) });
      });
      drafts.find((_, s) => !sheets[s].hidden)?.activate();
      drafts.forEach((draft, s) => sheets[s].hidden && (draft.visibility = "Hidden"));
    });
    return tabs;
  });
}

/** Stores the mapping on its own sheet, where the command line finds it too. The old one stays until the new is whole. */
export function saveMapping(mapping: Mapping): Promise<void> {
  return forUser("save the mapping", async () => {
    const survey = await prepare();
    const old = survey.find(isMappingSheet);
    if (old && !old.own) throw nameTaken([old.name]);
    try {
      await writeDrafts([mappingSheet(mapping)], survey, {}, ([draft], { workbook }) => {
        const replaced = old && workbook.worksheets.getItem(old.id);
        if (replaced) replaced.name = `${MAPPING_SHEET} (old)`;
        draft.name = MAPPING_SHEET;
        replaced?.delete();
      });
    } catch (error) {
      if (old) await batch(({ workbook }) => void (workbook.worksheets.getItem(old.id).name = old.name));
      throw error;
    }
  });
}

/** Writes new sheets, all or none. They are filled under draft names, and renamed only once every one is whole. */
import type { Mapping } from "../../reading/mapping";
import { isMappingSheet, MAPPING_SHEET, mappingSheet } from "../../reading/mapping-sheet";
import { layOut } from "../../report/geometry";
import type { OutputSheet } from "../../tables/layout";
import { tableNamer } from "../table-names";
import { ExcelError, toExcelError } from "./excel-error";
import { refreshSoon } from "./live-workbook";
import { addChart } from "./render-chart";
import { sheetParts } from "./render-sheet";
import { stampSheet } from "./runs";
import { batch, forUser, refuseIfProtected } from "./session";
import { nameTaken, tabNames } from "./sheet-names";
import { performSteps } from "./steps";
import { draftName, isDraft, readDateSystem, type SheetOutline, surveySheets } from "./survey";

export interface WriteOptions {
  /** What `listRuns` calls these sheets. */
  readonly label?: string;
  readonly onProgress?: (fraction: number) => void;
}

type Survey = readonly SheetOutline[];

const WRITING = "write the sheets";
const CLEANUP_ATTEMPTS = 3;

function newWriteId(): string {
  return crypto.getRandomValues(new Uint32Array(1))[0].toString(16).padStart(8, "0");
}

/** Deletes the sheets with these ids, and any draft, such as one that a closed workbook cut short. */
function discardDrafts(ids: readonly string[]): Promise<void> {
  return batch(async (context) => {
    const worksheets = context.workbook.worksheets.load("items/id,items/name");
    await context.sync();
    for (const sheet of worksheets.items) if (isDraft(sheet.name) || ids.includes(sheet.id)) sheet.delete();
  });
}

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
  const left = 'Sheets named "CRHO writing …" are unfinished: do not use them. The next write removes them.';
  return new ExcelError(reason, `${message} ${left}`);
}

async function fill(
  ids: readonly string[],
  sheets: readonly OutputSheet[],
  survey: Survey,
  options: WriteOptions,
): Promise<void> {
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
}

async function prepare(): Promise<Survey> {
  await refuseIfProtected("added");
  await discardDrafts([]);
  return surveySheets();
}

/** `commit` gets the finished drafts, to give them their names. */
async function writeDrafts(
  sheets: readonly OutputSheet[],
  survey: Survey,
  options: WriteOptions,
  commit: (drafts: Excel.Worksheet[], context: Excel.RequestContext) => void,
): Promise<void> {
  const writeId = newWriteId();
  let ids: string[] = [];
  try {
    const added = await batch(({ workbook }) =>
      sheets.map((_, index) => workbook.worksheets.add(draftName(writeId, index)).load("id")),
    );
    ids = added.map(({ id }) => id);
    await fill(ids, sheets, survey, options);
    await batch((context) =>
      commit(
        ids.map((id) => context.workbook.worksheets.getItem(id)),
        context,
      ),
    );
  } catch (error) {
    throw await undo(ids, error);
  } finally {
    refreshSoon();
  }
}

/** Returns the names that the sheets were given, and shows the first. No sheet that was there is changed. */
export function writeSheets(sheets: readonly OutputSheet[], options: WriteOptions = {}): Promise<string[]> {
  return forUser(WRITING, async () => {
    const survey = await prepare();
    const tabs = tabNames(
      sheets,
      survey.map(({ name }) => name),
    );
    const run = { id: newWriteId(), label: options.label ?? sheets[0].name, writtenAt: new Date().toISOString() };
    await writeDrafts(sheets, survey, options, (drafts) => {
      drafts.forEach((draft, s) => sheets[s].kind === "result" && stampSheet(draft, run, tabs[s]));
      drafts.forEach((draft, s) => (draft.name = tabs[s]));
      drafts[0].activate();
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

/** Which result sheets were written together. Each says so in a property that is saved with the workbook. */
import { groupBy } from "../../tables/group";
import type { Sheet, Workbook } from "../../tables/workbook";
import { isDraft } from "./drafts";
import { ExcelError } from "./excel-error";
import { isPartOfBook } from "./own-sheets";
import { readSheet } from "./read-sheet";
import { batch, forUser, refuseIfProtected } from "./session";
import { readDateSystem, type SheetOutline, surveySheets } from "./survey";

/** What has become of a run's plan. */
export interface RunMarks {
  /** Of one of its tickets, by which a plan is known that the command or a co-author recorded. */
  readonly reference?: string;
  /** Instructions or notices were made for it. */
  readonly instructed?: boolean;
  /** It outlasts the run's rows on `CRHO Pending`. */
  readonly recorded?: boolean;
}

interface RunIdentity extends RunMarks {
  readonly id: string;
  readonly label: string;
  /** ISO time. */
  readonly writtenAt: string;
  /** A later run may take its place. Release 1.0.0 wrote no such mark, so its runs stay. */
  readonly replaceable?: boolean;
}

export interface WrittenRun extends RunIdentity {
  readonly sheets: readonly string[];
}

/** `tab` is the name that the sheet was written under. */
type Stamp = RunIdentity & { readonly tab: string };
type StampedSheet = SheetOutline & { readonly stamp: Stamp | null };

const PROPERTY = "CRHO.run";

export function stampSheet(sheet: Excel.Worksheet, run: RunIdentity, tab: string): void {
  sheet.customProperties.add(PROPERTY, JSON.stringify({ ...run, tab }));
}

function parseStamp(property: Excel.WorksheetCustomProperty): Stamp | null {
  try {
    const stamp = property.isNullObject ? null : JSON.parse(property.value);
    return ["id", "label", "writtenAt", "tab"].every((key) => typeof stamp?.[key] === "string") ? stamp : null;
  } catch {
    return null;
  }
}

async function resultSheetsIn(sheets: readonly SheetOutline[]): Promise<StampedSheet[]> {
  const own = sheets.filter(({ own, name }) => own && !isPartOfBook({ name }) && !isDraft(name));
  const properties = await batch(({ workbook }) =>
    own.map(({ id }) => workbook.worksheets.getItem(id).customProperties.getItemOrNullObject(PROPERTY).load("value")),
  );
  return own.map((sheet, index) => ({ ...sheet, stamp: parseStamp(properties[index]) }));
}

/** A sheet that the user has renamed or copied is theirs to keep. */
const isAsWritten = (sheet: StampedSheet): sheet is StampedSheet & { stamp: Stamp } => sheet.stamp?.tab === sheet.name;

/** Newest first. */
export function listRuns(): Promise<WrittenRun[]> {
  return forUser("list the result sheets", async () => {
    const runs = new Map<string, WrittenRun>();
    for (const { name, stamp } of (await resultSheetsIn(await surveySheets())).filter(isAsWritten)) {
      runs.set(stamp.id, { ...stamp, sheets: [...(runs.get(stamp.id)?.sheets ?? []), name] });
    }
    return [...runs.values()].sort((a, b) => b.writtenAt.localeCompare(a.writtenAt));
  });
}

/** The sheets of the newest run that may be replaced: it is neither instructed nor recorded, and none of its sheets was renamed or copied. */
export async function sheetsToReplace(
  survey: readonly SheetOutline[],
  recordedReferences: readonly string[],
): Promise<SheetOutline[]> {
  const references = new Set(recordedReferences);
  const mayGo = (sheet: StampedSheet): boolean => {
    const { replaceable, instructed, recorded, reference } = sheet.stamp!;
    const isActedOn = instructed || recorded || (reference !== undefined && references.has(reference));
    return Boolean(replaceable) && !isActedOn && isAsWritten(sheet);
  };
  const stamped = (await resultSheetsIn(survey)).filter(({ stamp }) => stamp);
  const runs = [...groupBy(stamped, ({ stamp }) => stamp!.id).values()].filter((sheets) => sheets.every(mayGo));
  return runs.sort(([a], [b]) => b.stamp!.writtenAt.localeCompare(a.stamp!.writtenAt))[0] ?? [];
}

export function markRun(id: string, marks: RunMarks): Promise<void> {
  return forUser("mark the run's sheets", async () => {
    const sheets = (await resultSheetsIn(await surveySheets())).filter(({ stamp }) => stamp?.id === id);
    await batch(({ workbook: { worksheets } }) => {
      for (const { id: sheetId, stamp } of sheets)
        stampSheet(worksheets.getItem(sheetId), { ...stamp!, ...marks }, stamp!.tab);
    });
  });
}

export function removeRun(id: string): Promise<void> {
  return forUser("remove the sheets", async () => {
    await refuseIfProtected("removed");
    const survey = await surveySheets();
    const doomed = (await resultSheetsIn(survey)).filter((sheet) => isAsWritten(sheet) && sheet.stamp.id === id);
    const ids = doomed.map((sheet) => sheet.id);
    await batch(({ workbook: { worksheets } }) => {
      // A workbook must keep one visible sheet.
      if (survey.every((sheet) => sheet.hidden || ids.includes(sheet.id))) worksheets.add();
      for (const sheetId of ids) worksheets.getItem(sheetId).delete();
    });
  });
}

/** A run's sheets, renamed ones too, to be verified. Null: those of no run, as in a file that the command wrote. */
export function readRun(id: string | null): Promise<Workbook> {
  return forUser("read the result sheets", async () => {
    const survey = await surveySheets();
    const ofRun = (await resultSheetsIn(survey)).filter(({ stamp }) => (stamp?.id ?? null) === id);
    const isCopy = (sheet: StampedSheet): boolean =>
      !isAsWritten(sheet) && ofRun.some((original) => isAsWritten(original) && original.name === sheet.stamp?.tab);
    if (!ofRun.length) throw new ExcelError("not-found", "This workbook holds no such result sheets.");
    const sheets: Sheet[] = [];
    for (const outline of ofRun) if (!isCopy(outline)) sheets.push(await readSheet(outline));
    return { sheets, dateSystem: await readDateSystem() };
  });
}

/** Finds every table of a book among a workbook's sheets. */
import { type Detected, type Detection, detectTables } from "../tables/finding/detect";
import { locate } from "../tables/finding/header-row";
import { findNamedTables, warnOfMisnamed, warnOfNamesakes } from "../tables/finding/named-tables";
import { findSecondTables, splitSource, warnOfSecondTable } from "../tables/finding/second-tables";
import { sheetAsSource, type Source, sourcesOf } from "../tables/finding/sources";
import { createLog, type ProblemLog } from "../tables/problem-log";
import type { TableSpec } from "../tables/spec";
import { isEmpty } from "../tables/values/cells";
import { wordKey } from "../tables/values/text-types";
import type { Sheet, Workbook } from "../tables/workbook";
import { OVERRIDES, PENDING } from "./columns/day";
import { TABLES } from "./columns/tables";
import type { Mapping } from "./mapping";
import { isOwnInput, PENDING_SHEET } from "./own-inputs";

interface FoundTables {
  /** The user's, for a mapping to choose from. */
  readonly sources: readonly Source[];
  readonly detection: Detection;
}

const KNOWN_BY_COLUMNS = TABLES.filter(({ isMeant }) => !isMeant);

/** An import's notes are for the user to read, and are no table. */
const isImportNotes = ({ name }: Sheet): boolean => /^importnotes\d*$/.test(wordKey(name));

/** Where a plain sheet also holds tables that the book has nowhere else, each becomes a source of its own. */
function findByColumns(whole: readonly Source[], mapping: Mapping, log: ProblemLog): FoundTables {
  const first = detectTables(KNOWN_BY_COLUMNS, whole, mapping, createLog());
  const seconds = findSecondTables(KNOWN_BY_COLUMNS, first, mapping);
  const lost = seconds.filter(({ spec }) => !first.found.has(spec.name));
  const sources = whole.flatMap((source) =>
    splitSource(
      source,
      lost.filter(({ host }) => host.source === source),
    ),
  );
  for (const second of seconds.filter((each) => !lost.includes(each))) warnOfSecondTable(second, log);
  return { sources, detection: detectTables(KNOWN_BY_COLUMNS, sources, mapping, log) };
}

export function findTables(workbook: Workbook, mapping: Mapping, log: ProblemLog): FoundTables {
  const sheets = workbook.sheets.filter((sheet) => !isOwnInput(sheet) && !isImportNotes(sheet));
  const whole = sourcesOf({ ...workbook, sheets });
  const named = findNamedTables(TABLES, whole, mapping, log);
  const { sources, detection } = findByColumns(named.rest, mapping, log);
  const found = new Map<string, readonly Detected[]>([...detection.found, ...named.found]);
  const read = [...found.values()].flat().map(({ located }) => located.source);
  warnOfNamesakes(named.namesakes, read, log);
  const unread = sources.filter((source) => !read.includes(source));
  warnOfMisnamed(TABLES, unread, mapping, log);

  // No mapping applies to our own sheets, and one that has lost its columns is an error, never passed over.
  for (const sheet of workbook.sheets.filter((each) => isOwnInput(each) && !each.rows.flat().every(isEmpty))) {
    const spec: TableSpec = wordKey(sheet.name) === wordKey(PENDING_SHEET) ? PENDING : OVERRIDES;
    const located = locate(spec, sheetAsSource(sheet));
    found.set(spec.name, [...(found.get(spec.name) ?? []), { located, foundBy: "name" }]);
  }
  return {
    sources: [...sources, ...whole.filter((source) => !named.rest.includes(source))],
    detection: { ...detection, found },
  };
}

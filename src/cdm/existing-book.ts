/** What an import must know of the book that it joins. */
import { bookTables } from "../reading/book-tables";
import { HAIRCUTS } from "../reading/columns/haircuts";
import { AGREEMENTS, REQUIREMENTS } from "../reading/columns/requirements";
import { findTables } from "../reading/find-tables";
import { isMappingSheet, readMappingSheet } from "../reading/mapping-sheet";
import { nameKey } from "../tables/names";
import { createLog } from "../tables/problem-log";
import { meansAny } from "../tables/values/text-types";
import type { Workbook } from "../tables/workbook";

/** Names are given by their keys. */
export interface ExistingBook {
  readonly sheets: ReadonlySet<string>;
  /** The tables that it has, under whatever name. */
  readonly tables: ReadonlySet<string>;
  /** The tables that its mapping says not to read. */
  readonly ignoredTables: ReadonlySet<string>;
  readonly inRequirements: ReadonlySet<string>;
  readonly inAgreements: ReadonlySet<string>;
  readonly schedules: ReadonlySet<string>;
  /** Whether a rule without a Schedule accepts anything. It would do so for an imported agreement too. */
  readonly hasGeneralRules: boolean;
}

/** The book may have errors, as one does that still waits for its agreements. */
export function surveyBook(workbook: Workbook | null): ExistingBook {
  const { sheets = [], dateSystem = 1900 } = workbook ?? {};
  const log = createLog();
  const mapping = readMappingSheet(sheets.find(isMappingSheet), log);
  const { detection } = findTables(
    { dateSystem, sheets: sheets.filter((sheet) => !isMappingSheet(sheet)) },
    mapping,
    log,
  );
  const { read } = bookTables(detection, dateSystem, "2000-01-01", log);
  const agreementsIn = (spec: typeof REQUIREMENTS | typeof AGREEMENTS): Set<string> =>
    new Set(
      read(spec)
        .flatMap(({ rows }) => rows.flatMap(({ values }) => values.agreement ?? []))
        .map(nameKey),
    );
  const rules = read(HAIRCUTS).flatMap(({ rows }) => rows.map(({ values }) => values));
  return {
    sheets: new Set(sheets.map(({ name }) => nameKey(name))),
    tables: new Set([...detection.found.keys(), ...detection.doubtful]),
    ignoredTables: new Set(Object.entries(mapping).flatMap(([table, { source }]) => (source === null ? table : []))),
    inRequirements: agreementsIn(REQUIREMENTS),
    inAgreements: agreementsIn(AGREEMENTS),
    schedules: new Set(rules.flatMap(({ schedule }) => schedule ?? []).map(nameKey)),
    hasGeneralRules: rules.some(
      ({ schedule, haircut }) => haircut !== "Ineligible" && (!schedule?.length || schedule.some(meansAny)),
    ),
  };
}

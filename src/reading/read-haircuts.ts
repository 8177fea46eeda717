import type { Header } from "../tables/finding/headers";
import { nameKey } from "../tables/names";
import { MAX_ROWS } from "../tables/limits";
import type { ProblemLog } from "../tables/problem-log";
import { placeIn } from "../tables/finding/sources";
import { wordKey } from "../tables/values/text-types";
import { withValues } from "../tables/records";
import { countOf, formatQuantity } from "../tables/wording";
import type { HaircutRule } from "../book/types";
import { CONDITIONS, HAIRCUTS, OUTCOMES } from "./columns/haircuts";
import { bandOf, type MaturityContext, originalBandOf } from "./haircut-bands";
import { conditionColumns, conditionsOf, type ListContext, type RowConditions } from "./haircut-conditions";
import { type HaircutRow, type HaircutTable, matrixColumns, type Outcome, outcomesOf } from "./haircut-outcomes";
import type { AgreementRecord } from "./join-agreements";
import { knownNames, type KnownNames } from "./known-names";
import { reportLackingColumn } from "./unmet-conditions";
import { checkConditions, columnOfNames, type ConditionContext } from "./unread/conditions";

interface HaircutContext extends ConditionContext, ListContext, MaturityContext {
  /** Those that the agreements use. */
  readonly schedules: KnownNames;
  /** By `nameKey`, the Schedule of each agreement that states one. */
  readonly scheduleOf: ReadonlyMap<string, string>;
}

export interface Haircuts<Names = KnownNames> {
  readonly rules: readonly HaircutRule[];
  /** Headers that were read although they are none of our columns. */
  readonly alsoRead: readonly Header[];
  /** Every schedule that is named, even by a row with errors. Null where the table could not be read. */
  readonly schedules: Names | null;
}

function isInForce(row: HaircutRow, valuationDate: string, log: ProblemLog): boolean {
  const { validFrom, validTo } = row.values;
  if (validFrom !== null && validTo !== null && validTo < validFrom) {
    log.error(row.place("validTo"), `Valid To (${validTo}) is before Valid From (${validFrom}). Correct one of them.`);
  }
  return (validFrom ?? valuationDate) <= valuationDate && valuationDate <= (validTo ?? valuationDate);
}

/** One rule for each combination of the lists in a row's conditions. */
function* rulesOf(
  row: HaircutRow,
  outcome: Outcome,
  { lists, further }: RowConditions,
  context: HaircutContext,
  log: ProblemLog,
): Iterable<HaircutRule> {
  const [{ values }, { schedules }] = [row, context];
  const orAny = (list: readonly string[]): readonly string[] => (list.length > 0 ? list : [""]);
  const { from, to } = bandOf(row, outcome, context, log);
  const shared = {
    side: values.side,
    minRating: values.minRating,
    from,
    to,
    ...originalBandOf(row, log),
    ...further,
    haircut: outcome.haircut,
    ...(outcome.margin !== undefined && { margin: outcome.margin }),
    extraBps: values.extraBps,
    place: outcome.place,
  };
  for (const schedule of orAny(outcome.schedule ? [outcome.schedule] : schedules.resolve(values.schedule))) {
    for (const assetClass of orAny(lists.assetClass)) {
      for (const currency of orAny(lists.currency)) {
        for (const issuer of orAny(lists.issuer)) {
          for (const assetId of orAny(lists.assetId))
            yield { schedule, assetClass, currency, issuer, assetId, ...shared };
        }
      }
    }
  }
}

/** A rule for an agreement that goes by a schedule of another name would never apply, even a ban. */
function checkAgreementNames(row: HaircutRow, { schedules, scheduleOf }: HaircutContext, log: ProblemLog): void {
  if (/schedule/i.test(row.header("schedule")?.text ?? "")) return;
  for (const name of schedules.resolve(row.values.schedule)) {
    if (schedules.has(name) || !scheduleOf.has(nameKey(name))) continue;
    log.error(
      row.place("schedule"),
      `This rule is for the agreement ${name}, which takes its rules from the Schedule "${scheduleOf.get(nameKey(name))}". Name that Schedule here, or give ${name} a Schedule of its own.`,
    );
  }
}

function readSheet(found: HaircutTable, context: HaircutContext, log: ProblemLog): Haircuts<readonly string[]> {
  const names = found.used.has("schedule") ? undefined : columnOfNames(found, context.schedules);
  const withSchedule = (row: HaircutRow, n: number): HaircutRow =>
    names?.texts[n] ? withValues(row, { schedule: names.texts[n].split(/ ?; ?/) }) : row;
  const table = { ...found, rows: found.rows.map(withSchedule) };
  const { source, headerRow } = table.located;
  const header = placeIn(HAIRCUTS.name, source, headerRow, 0);
  const matrix = matrixColumns(table, context.schedules, log);
  const taken = [...matrix.map((column) => column.header), ...(names ? [names] : [])];
  const onInventory = conditionColumns(table, taken, context, log);
  const furtherConditions = onInventory.map((column) => column.header);
  const alsoRead = [...taken, ...furtherConditions];
  const unread = { rules: [], alsoRead, schedules: null };
  if (!table.readable) return unread;
  if (matrix.length === 0 && !OUTCOMES.some((key) => table.used.has(key))) {
    log.error(
      header,
      "Haircuts has no Haircut or Valuation % column, and no columns named for maturity bands or for the agreements' schedules. Add one, or map a column to Haircut in the task pane.",
    );
    return unread;
  }
  if (table.rows.length === 0)
    log.error(
      header,
      "Haircuts has no rows, so nothing is eligible. Enter a rule for each class of asset, or insert a ready schedule.",
    );

  if (HAIRCUTS.addOns.some((name) => wordKey(name) === wordKey(source.sheet)) && !table.used.has("schedule")) {
    log.warning(
      header,
      `"${source.sheet}" has no Schedule column, so its rules apply to every agreement. If they should not, add one.`,
    );
  }

  if (names) log.info(header, `"${names.label}" was read as Schedule, since its cells name the book's schedules.`);
  checkConditions({ table, alsoRead, conditions: CONDITIONS, furtherConditions }, context, log);

  const outcomes = outcomesOf(table, matrix, log);
  const rules: HaircutRule[] = [];
  const lapsed = new Set(table.rows.filter((row) => !isInForce(row, context.valuationDate, log)));
  if (lapsed.size > 0) {
    const [first] = lapsed;
    log.info(
      first.place(first.states("validTo") ? "validTo" : "validFrom"),
      `Not valid on ${context.valuationDate}, and so left out: ${countOf(lapsed.size, "row")} of Haircuts.`,
    );
  }
  for (const [r, row] of table.rows.entries()) {
    if (lapsed.has(row)) continue;
    checkAgreementNames(row, context, log);
    if (matrix.length === 0 && row.sound && outcomes[r].length === 0) {
      log.error(
        row.place(OUTCOMES.find((key) => table.used.has(key))),
        "This rule has no haircut. Enter a percentage, 0% included, or Ineligible.",
      );
    }
    if (
      row.values.minRating !== null &&
      outcomes[r].length === 1 &&
      outcomes[r][0].haircut === "Ineligible" &&
      !outcomes[r][0].band
    ) {
      log.warning(
        row.place("minRating"),
        "This rule makes this rating and every better one ineligible. To refuse low ratings, give the other rules a Min Rating instead.",
      );
    }
    const conditions = conditionsOf(row, r, onInventory, context, log);
    for (const outcome of outcomes[r]) {
      for (const rule of rulesOf(row, outcome, conditions, context, log)) {
        if (rules.push(rule) <= 10 * MAX_ROWS) continue;
        log.error(
          header,
          `The lists and columns of Haircuts make more than ${formatQuantity(10 * MAX_ROWS)} rules. Remove those that are not needed.`,
        );
        return unread;
      }
    }
  }
  const named = table.rows.flatMap(({ values }) => context.schedules.resolve(values.schedule));
  return { rules, alsoRead, schedules: [...named, ...matrix.flatMap(({ schedule }) => schedule ?? [])] };
}

/** The rules of the user's Haircuts, and of any ready or imported schedules. */
export function readHaircuts(
  tables: readonly HaircutTable[],
  records: readonly AgreementRecord[],
  context: ConditionContext & ListContext & MaturityContext,
  log: ProblemLog,
): Haircuts {
  const schedules = knownNames(records.map(({ name, values }) => values.schedule ?? name));
  const scheduleOf = new Map(
    records.flatMap(({ name, values }) => (values.schedule ? [[nameKey(name), values.schedule]] : [])),
  );
  // The template's empty Haircuts sheet does no harm beside a ready schedule.
  const filled = tables.filter(({ rows, readable }) => rows.length > 0 || !readable);
  const sheets = (filled.length > 0 ? filled : tables).map((table) =>
    readSheet(table, { ...context, schedules, scheduleOf }, log),
  );
  const rules = sheets.flatMap((sheet) => sheet.rules);
  for (const { name } of context.columns?.inUse().filter(({ texts }) => !texts.some(Boolean)) ?? []) {
    reportLackingColumn(name, rules, ({ conditions = [] }) => conditions.some(({ column }) => column === name), log);
  }
  const areKnown = sheets.length > 0 && sheets.every((sheet) => sheet.schedules);
  return {
    rules,
    alsoRead: sheets.flatMap((sheet) => sheet.alsoRead),
    schedules: areKnown ? knownNames(sheets.flatMap((sheet) => sheet.schedules!)) : null,
  };
}

import type { Band } from "../tables/values/bands";
import type { Header } from "../tables/finding/headers";
import { nameKey } from "../tables/names";
import { MAX_ROWS } from "../tables/limits";
import type { ProblemLog } from "../tables/problem-log";
import { placeIn } from "../tables/finding/sources";
import { meansAny, wordKey } from "../tables/values/text-types";
import { withValues } from "../tables/records";
import { formatQuantity } from "../tables/wording";
import type { HaircutRule } from "../book/types";
import { type AssetIndex, LOST_ZEROS } from "./asset-index";
import { CONDITIONS, HAIRCUTS } from "./columns/haircuts";
import { type HaircutRow, type HaircutTable, matrixColumns, type Outcome, outcomesOf } from "./haircut-outcomes";
import type { KnownNames } from "./known-names";
import { checkConditions, columnOfNames, type ConditionContext } from "./unread/conditions";

interface HaircutContext extends ConditionContext {
  /** Those that the agreements use. */
  readonly schedules: KnownNames;
  /** By `nameKey`, the Schedule of each agreement that states one. */
  readonly scheduleOf: ReadonlyMap<string, string>;
  readonly classes: KnownNames;
  readonly issuers: KnownNames;
  readonly assets: AssetIndex | null;
}

export interface Haircuts {
  readonly rules: readonly HaircutRule[];
  /** Headers that were read although they are none of our columns. */
  readonly alsoRead: readonly Header[];
  /** Every schedule that is named, even by a row with errors. Null where the table could not be read. */
  readonly schedules: readonly string[] | null;
}

function bandOf(row: HaircutRow, outcome: Outcome, log: ProblemLog): Band {
  const { minYears, maxYears, band } = row.values;
  const byYears = (minYears ?? maxYears) !== null && {
    from: minYears === null ? null : { years: minYears, inclusive: false },
    to: maxYears === null ? null : { years: maxYears, inclusive: true },
  };
  const given = [outcome.band, band, byYears].filter((stated) => !!stated);
  if (given.length > 1)
    log.error(
      row.place(band ? "band" : "minYears"),
      "This rule's maturity is given twice. Use a band, or Min Years and Max Years, but not both.",
    );
  if (minYears !== null && maxYears !== null && minYears >= maxYears) {
    log.error(
      row.place("maxYears"),
      `Max Years (${maxYears}) must be above Min Years (${minYears}), or the rule matches nothing. Correct one of them.`,
    );
  }
  return given[0] ?? { from: null, to: null };
}

/** As Inventory has it, where the rule goes by another of the asset's identifiers. */
function assetIdsOf(row: HaircutRow, assets: AssetIndex | null, log: ProblemLog): string[] {
  const { assetId } = row.values;
  if (assetId === null || (meansAny(assetId) && !assets?.find(assetId).length)) return [];
  return assetId
    .split(";")
    .map((id) => id.trim())
    .filter(Boolean)
    .flatMap((id) => {
      const found = [...new Set(assets?.find(id).map((listing) => listing.assetId))];
      const alike = found.length === 0 && assets?.withOtherZeros(id);
      if (alike)
        log.error(row.place("assetId"), `Asset "${id}" is not in Inventory, which has "${alike}". ${LOST_ZEROS}`);
      return found.length > 0 ? found : [id];
    });
}

/** One rule for each combination of the lists in a row's conditions. */
function* rulesOf(row: HaircutRow, outcome: Outcome, context: HaircutContext, log: ProblemLog): Iterable<HaircutRule> {
  const { values } = row;
  const orAny = (list: readonly string[]): readonly string[] => (list.length > 0 ? list : [""]);
  const { from, to } = bandOf(row, outcome, log);
  const shared = {
    side: values.side,
    minRating: values.minRating,
    from,
    to,
    haircut: outcome.haircut,
    extraBps: values.extraBps,
    place: outcome.place,
  };
  for (const schedule of orAny(outcome.schedule ? [outcome.schedule] : context.schedules.resolve(values.schedule))) {
    for (const assetClass of orAny(context.classes.resolve(values.assetClass))) {
      for (const currency of orAny((values.currency ?? []).filter((code) => !meansAny(code)))) {
        for (const issuer of orAny(context.issuers.resolve(values.issuer))) {
          for (const assetId of orAny(assetIdsOf(row, context.assets, log))) {
            yield { schedule, assetClass, currency, issuer, assetId, ...shared };
          }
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

export function readHaircuts(found: HaircutTable, context: HaircutContext, log: ProblemLog): Haircuts {
  const names = found.used.has("schedule") ? undefined : columnOfNames(found, context.schedules);
  const withSchedule = (row: HaircutRow, n: number): HaircutRow =>
    names?.texts[n] ? withValues(row, { schedule: names.texts[n].split(/ ?; ?/) }) : row;
  const table = { ...found, rows: found.rows.map(withSchedule) };
  const { source, headerRow } = table.located;
  const header = placeIn(HAIRCUTS.name, source, headerRow, 0);
  const matrix = matrixColumns(table, context.schedules, log);
  const alsoRead = [...matrix.map((column) => column.header), ...(names ? [names] : [])];
  const unread = { rules: [], alsoRead, schedules: null };
  if (!table.readable) return unread;
  if (matrix.length === 0 && !table.used.has("haircut") && !table.used.has("valuation")) {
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
  checkConditions({ table, alsoRead, conditions: CONDITIONS }, context, log);

  const outcomes = outcomesOf(table, matrix, log);
  const rules: HaircutRule[] = [];
  for (const [r, row] of table.rows.entries()) {
    checkAgreementNames(row, context, log);
    if (matrix.length === 0 && row.sound && outcomes[r].length === 0) {
      log.error(
        row.place(table.used.has("haircut") ? "haircut" : "valuation"),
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
    for (const outcome of outcomes[r]) {
      for (const rule of rulesOf(row, outcome, context, log)) {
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

/** Concentration limits. Where Limits cannot name the file's group exactly it names a wider one, which is stricter. */
import { Exact } from "../margin/exact";
import { formatPercent, listOf } from "../tables/wording";
import { amountCell, amountOf, type Cells, describeAmount } from "./amounts";
import {
  all,
  ASSET_CLASSES,
  type AssetClass,
  type Criterion,
  distinctNames,
  type ListColumn,
  resolve,
  verdictForClass,
} from "./criterion";
import type { Row } from "./rows";
import { type Field, inWords } from "./field";
import type { FileNotes } from "./notes";
import { readCriteria } from "./read-criteria";
import { type StatedRule, termOf } from "./read-rules";

const GROUPS = { issuer: "Issuer", ultimateparentinstitution: "Issuer", asset: "Asset ID" };

/** A bound that may not be reached is moved in by the least step. */
const STEP = { share: 1e-6, amount: 0.01 };

interface Bound {
  readonly cells: Cells;
  readonly says: string;
}

const forClass = (criterion: Criterion, name: AssetClass, doubt: boolean): Criterion =>
  resolve(criterion, (test) => verdictForClass(test, name), doubt);

/** The only values of the column that can meet the criterion. Null where others can. */
function confinedTo(criterion: Criterion, column: ListColumn): readonly string[] | null {
  if (typeof criterion === "boolean") return null;
  if (criterion.kind === "list") return criterion.column === column ? criterion.values : null;
  if (!("parts" in criterion)) return null;
  const lists = criterion.parts.map((part) => confinedTo(part, column));
  if (criterion.kind === "all") return lists.find((list) => list !== null) ?? null;
  return lists.includes(null) ? null : distinctNames(lists.flatMap((list) => list!));
}

function groupOf(criterion: Criterion, classes: readonly AssetClass[], each: string | undefined): Bound {
  const classList = classes.join("; ");
  const column =
    each ?? (["Asset ID", "Issuer", "Country", "Currency"] as const).find((key) => confinedTo(criterion, key));
  if (!column) return { cells: { "Group By": "Asset Class", Value: classList }, says: `in all ${listOf(classes, 9)}` };
  const values = each ? [] : confinedTo(criterion, column as ListColumn)!;
  return {
    cells: { "Group By": column, Value: values.join("; ") || null, "Asset Classes": classList },
    says: `${each ? `for each ${column}` : `in all of ${column} ${listOf(values, 9)}`}, among ${listOf(classes, 9)}`,
  };
}

function boundOf(limit: Field, end: "Max" | "Min", currency: string | undefined, inPercent: boolean): Bound[] {
  const key = end === "Max" ? "upperBound" : "lowerBound";
  const words = end === "Max" ? "at most" : "at least";
  const inside = (bound: Field, figure: Exact | number, step: number): number => {
    const move = bound.get("inclusive").flag() === false ? (end === "Max" ? -step : step) : 0;
    return Math.max(0, new Exact(figure).plus(move).toNumber());
  };
  const bounds: Bound[] = [];
  const [byShare, byValue] = [limit.get("percentageLimit").get(key), limit.get("valueLimit").get(key)];
  const figure = byShare.get("number").number();
  if (figure !== undefined && figure <= 100) {
    const share = new Exact(figure).div(figure > 1 || (figure === 1 && inPercent) ? 100 : 1);
    const cells = { [`${end} %`]: Math.min(1, inside(byShare, share, STEP.share)) };
    bounds.push({ cells, says: `${words} ${formatPercent(share.toNumber())} of the account` });
  }
  const amount = amountOf(byValue.get("money"));
  if (amount) {
    const cell = amountCell({ ...amount, value: inside(byValue, amount.value, STEP.amount) }, currency);
    bounds.push({ cells: { [`${end} Amount`]: cell }, says: `${words} ${describeAmount(amount)} of collateral value` });
  }
  return bounds.length === [byShare, byValue].filter(({ exists }) => exists).length ? bounds : [UNREADABLE];
}

const UNREADABLE: Bound = { cells: {}, says: "" };
const statesZero = ({ cells }: Bound): boolean => Object.values(cells).every((value) => value === 0);

interface LimitContext {
  readonly accepted: ReadonlySet<string>;
  readonly currency: string | undefined;
  /** The file writes 10 for 10%, so a 1 is 1%. */
  readonly inPercent: boolean;
  readonly notes: FileNotes;
}

function limitCells(limit: Field, rule: StatedRule, context: LimitContext): Cells[] {
  const { accepted, currency, inPercent, notes } = context;
  const term = `Limit of ${termOf(rule)}`;
  const scope = limit.get("concentrationLimitCriteria");
  const type = scope.get("concentrationLimitType");
  const each = type.oneOf(GROUPS);
  const narrower = scope.get("collateralCriteria");
  // The model does not say whether a limit's own criteria reach beyond its rule, so they are taken to.
  const criterion = narrower.exists ? readCriteria(narrower, false) : all(rule.asWritten ?? rule.criterion);
  const [caps, floors] = (["Max", "Min"] as const).map((end) => boundOf(limit, end, currency, inPercent));
  const figures = [...caps, ...floors].map(({ says }) => says).join(" and ");
  const unreadable = [...caps, ...floors].includes(UNREADABLE) || !figures;
  // Any other field that is not understood is reported later, and is no reason to drop a cap.
  if (unreadable || (type.exists && !each) || scope.get("averageTradingVolume").exists) {
    const what = type.exists && !each && !unreadable ? describeOther(type, figures) : `"${limit.quote()}"`;
    limit.skip();
    notes.add("Left out", term, `We do not model this limit, so a plan may break it: ${what}.`);
    return [];
  }
  const classes = ASSET_CLASSES.filter((name) => accepted.has(name) && forClass(criterion, name, true) !== false);
  if (classes.length === 0) {
    notes.add("Left out", term, `No imported rule accepts the assets that it limits to ${figures}.`);
    return [];
  }
  const isExact = classes.every((name) => forClass(criterion, name, false) === true);
  // A floor on a wider group would be easier to meet, not harder.
  const realFloors = floors.filter((floor) => !statesZero(floor));
  const bounds = [...caps, ...(isExact && !each ? realFloors : [])];
  if (bounds.length < caps.length + realFloors.length) {
    notes.add(
      "Left out",
      term,
      `Limits cannot name the group of this floor, so a plan may break it: ${realFloors[0].says}.`,
    );
  }
  if (bounds.length === 0) return [];
  const group = groupOf(criterion, classes, each);
  const wider = isExact ? "" : " That may count more assets than the rule has, which is stricter.";
  notes.add("Taken", term, `It allows ${bounds.map(({ says }) => says).join(" and ")} ${group.says}.${wider}`);
  if (type.word() === "ultimateparentinstitution") {
    notes.add(
      "Check",
      term,
      "The file limits each group of companies. Set its Group By to a column that names the parent.",
    );
  }
  return [Object.assign({ ...group.cells }, ...bounds.map(({ cells }) => cells))];
}

const describeOther = (type: Field, figures: string): string =>
  `${figures.replace(/ of (?:the account|collateral value)/g, "")}, by ${inWords(type.quote())}`;

export function limitRows(
  rules: readonly StatedRule[],
  rows: readonly Row[],
  currency: string | undefined,
  notes: FileNotes,
): Cells[] {
  const stated = rules.flatMap((rule) =>
    rule.treatment
      .get("concentrationLimit")
      .list()
      .map((limit) => ({ rule, limit })),
  );
  const context = {
    accepted: new Set(rows.flatMap(({ conditions }) => conditions["Asset Class"]!.values)),
    inPercent: stated.some(
      ({ limit }) => (limit.get("percentageLimit").get("upperBound").get("number").number() ?? 0) > 1,
    ),
    currency,
    notes,
  };
  const distinct = new Map<string, { cells: Cells; terms: string[] }>();
  for (const { rule, limit } of stated) {
    for (const cells of limitCells(limit, rule, context)) {
      const key = JSON.stringify(cells);
      distinct.set(key, { cells, terms: [...(distinct.get(key)?.terms ?? []), termOf(rule)] });
    }
  }
  if (distinct.size > 0) {
    notes.add(
      "Check",
      "Limits",
      "A limit counts collateral value, after haircuts, and passes over an asset whose cell in its Group By column is blank.",
    );
  }
  return [...distinct.values()].map(({ cells, terms }) => ({ ...cells, Source: listOf(terms, 20) }));
}

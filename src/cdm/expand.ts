/**
 * Turns a file's rules into rows of Haircuts, by dividing all assets on one column after another.
 *
 * Each row is safe on its own: every asset that it matches is surely accepted by the file, and at no lower a value.
 * So it does not matter which of several matching rows wins, and a blank cell of Inventory can only lose an asset.
 */
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { formatQuantity } from "../tables/wording";
import { ratingVerdict, WORST_NOTCH } from "./agency-ratings";
import {
  AGENCIES,
  ASSET_CLASSES,
  distinctNames,
  LIST_COLUMNS,
  type ListColumn,
  type MaturityTest,
  resolve,
  type Test,
  testsOf,
  type Verdict,
  verdictForClass,
} from "./criterion";
import { ImportError } from "./import-error";
import {
  type Band,
  type Edge,
  joined,
  keyOf,
  merged,
  type Outcome,
  type Row,
  type Rule,
  sameRows,
  sizeOf,
  union,
} from "./rows";

/** For one file. A row counts once for each class, issuer and asset that it lists, as the reader counts it. */
const MAX_IMPORT_RULES = 5_000;
/** Criteria can take long to work out and still give few rules. */
const MAX_STEPS = 2_000_000;

export interface Assumptions {
  /** Every agency that a rule names rates every rated asset. */
  readonly ratedByAll: boolean;
  /** Whatever an asset's class leaves unknown is in its favour. Such rows only show what a rule has lost. */
  readonly hopeful?: boolean;
}

export type Expand = (rules: readonly Rule[], assumptions: Assumptions) => Row[];

/** All calls of one expander share a limit on their work. */
export function expanderFor(file: string): Expand {
  let steps = 0;
  let ratedByAll = false;

  function refuse(): never {
    throw new ImportError(
      file,
      `has criteria that would expand past the limit of ${formatQuantity(MAX_IMPORT_RULES)} rules, or that take too long to work out. Split the schedule, or simplify its criteria.`,
    );
  }

  function spend(count: number): void {
    steps += count;
    if (steps > MAX_STEPS) refuse();
  }

  function checked(rows: Row[]): Row[] {
    return rows.reduce((total, row) => total + sizeOf(row), 0) > MAX_IMPORT_RULES ? refuse() : rows;
  }

  function given(rules: readonly Rule[], decide: (test: Test) => Verdict, hopeful = false): Rule[] {
    const counted = (test: Test): Verdict => (spend(1), decide(test));
    const left: Rule[] = [];
    for (const rule of rules) {
      spend(1);
      const covers = resolve(rule.covers, counted, true);
      if (covers !== false) left.push({ ...rule, covers, accepts: resolve(rule.accepts, counted, hopeful) });
    }
    return left;
  }

  const openTests = (rules: readonly Rule[]): Test[] => [
    ...new Set(rules.flatMap(({ accepts, covers }) => [...testsOf(accepts), ...testsOf(covers)])),
  ];

  /** Where the rules overlap, the file does not say which holds, so the lowest value does. */
  function outcomeOf(cases: readonly (readonly Rule[])[]): Outcome | null {
    if (!cases.every((rules) => rules.some(({ accepts }) => accepts === true))) return null;
    const rules = cases.flat();
    const { valuation } = rules.reduce((a, b) => (b.valuation.haircut > a.valuation.haircut ? b : a));
    if (valuation.haircut >= 1) return null;
    const numbersOf = (some: Rule[]): number[] => union([some.map(({ number }) => number)]);
    return {
      valuation,
      acceptedBy: numbersOf(rules.filter(({ accepts }) => accepts === true)),
      valuedBy: numbersOf(rules.filter((rule) => rule.valuation.haircut === valuation.haircut)),
    };
  }

  /** A Min Rating matches every better rating too, so going down the scale a value never rises, and a refusal is final. */
  function byRating(rules: readonly Rule[]): Row[] {
    const outcomeAt = (notch: number): Outcome | null =>
      outcomeOf(
        notch > WORST_NOTCH
          ? [given(rules, () => "unknown")]
          : AGENCIES.map((giver) =>
              given(rules, (test) => test.kind === "rating" && ratingVerdict(test, notch, giver, ratedByAll)),
            ),
      );
    const unrated = WORST_NOTCH + 1;
    const ends = openTests(rules).flatMap((test) => (test.kind === "rating" ? [test.notch - 1, test.notch] : []));
    const rows: Row[] = [];
    for (const notch of union([ends.length ? [...ends, WORST_NOTCH] : [], [unrated]]).filter((end) => end >= 0)) {
      const outcome = outcomeAt(notch);
      if (!outcome) break;
      const better = rows.at(-1);
      const continues = better && better.valuation.haircut >= outcome.valuation.haircut;
      const conditions = notch === unrated ? {} : { minRating: notch };
      rows.push({ ...(continues ? joined([rows.pop()!, outcome]) : outcome), conditions });
    }
    return rows;
  }

  function byMaturity(rules: readonly Rule[], column: "remaining" | "original", next: Step): Row[] {
    const isOwn = (test: Test): test is MaturityTest =>
      test.kind === "maturity" && test.original === (column === "original");
    const edges = union([openTests(rules).flatMap((test) => (isOwn(test) ? test.months : []))]);
    if (edges.length === 0) return next(rules);
    const open = (months: number | undefined): Edge | null => (months ? { months, inclusive: false } : null);
    // Each edge, and a length within each gap beside one, stands for all lengths that the tests treat alike.
    const pieces = [0, ...edges.filter(Boolean)].flatMap((months, n, starts) => [
      ...(months ? [{ at: months, from: { months, inclusive: true }, to: { months, inclusive: true } }] : []),
      { at: months + 0.5, from: open(months), to: open(starts[n + 1]) },
    ]);
    const meets = ({ end, months, inclusive }: MaturityTest, at: number): boolean =>
      at === months ? inclusive : at > months === (end === "from");
    const runs: (Band & { rows: Row[] })[][] = [];
    for (const { at, from, to } of pieces) {
      const piece = { from, to, rows: next(given(rules, (test) => (isOwn(test) ? meets(test, at) : test))) };
      if (runs.length > 0 && sameRows(runs.at(-1)![0].rows, piece.rows)) runs.at(-1)!.push(piece);
      else runs.push([piece]);
    }
    if (runs.length === 1) {
      const undated = next(given(rules, (test) => (isOwn(test) ? "unknown" : test)));
      if (sameRows(undated, runs[0][0].rows)) return undated;
    }
    return runs.flatMap((run) => {
      const [from, to] = [run[0].from, run.at(-1)!.to];
      const band = from || to ? { from, to } : { from: { months: 0, inclusive: false }, to };
      const written = column === "original" ? asMinAndMaxYears(band) : band;
      const isEmpty = written.to && written.to.months <= (written.from?.months ?? 0);
      return isEmpty ? [] : merged(run, { [column]: written });
    });
  }

  function byList(rules: readonly Rule[], column: ListColumn, next: Step): Row[] {
    const tests = openTests(rules).flatMap((test) => (test.kind === "list" && test.column === column ? [test] : []));
    if (tests.length === 0) return next(rules);
    const own = new Map<Test, number>(tests.map((test, n) => [test, n]));
    const mentions = groupBy(
      tests.flatMap(({ values }, n) => values.map((value) => [nameKey(value), n] as const)),
      ([key]) => key,
    );
    const testsMetBy = (value: string): number[] => (mentions.get(nameKey(value)) ?? []).map(([, n]) => n);
    const where = (some: readonly Rule[], verdict: (n: number) => Verdict): Rule[] =>
      given(some, (test) => (own.has(test) ? verdict(own.get(test)!) : test));
    // A value changes only the rules that name it. The rest are worked out once, as for a value that no rule names.
    const forOthers = rules.flatMap((rule) => where([rule], () => false).map((left) => ({ rule, left })));
    const users = groupBy(
      rules.flatMap((rule) => openTests([rule]).map((test) => ({ test, rule }))),
      ({ test }) => own.get(test),
    );
    const rowsFor = (met: ReadonlySet<number>): Row[] => {
      const naming = new Set([...met].flatMap((n) => users.get(n)!.map(({ rule }) => rule)));
      const rest = forOthers.flatMap(({ rule, left }) => (naming.has(rule) ? [] : left));
      spend(forOthers.length);
      return next([...where([...naming], (n) => met.has(n)), ...rest].sort((a, b) => a.number - b.number));
    };

    const named = column === "Side" ? ["VM", "IM"] : distinctNames(tests.flatMap(({ values }) => values));
    spend(tests.reduce((count, { values }) => count + values.length, 0));
    let rowCount = 0;
    const branches = [...groupBy(named, (value) => testsMetBy(value).join()).values()].map((values) => {
      const rows = rowsFor(new Set(testsMetBy(values[0])));
      return (rowCount += rows.length) > 10 * MAX_IMPORT_RULES ? refuse() : { values, rows };
    });
    if (column !== "Side") branches.push({ values: [], rows: rowsFor(new Set()) });
    const groups = [...groupBy(branches, ({ rows }) => keyOf(rows)).values()];
    const mayBeBlank = column === "Issuer" || column === "Country" || column === "Index";
    if (!mayBeBlank && groups.length === 1) return merged(branches, {});

    // Rows for a blank cell have no condition on this column. Those that have one come before them in the order of rules.
    const forBlank = mayBeBlank ? next(where(rules, () => "unknown")) : [];
    const valuesOf = (some: typeof branches): string[] => some.flatMap(({ values }) => values);
    const specific = groups.flatMap((group) => {
      if (sameRows(group[0].rows, forBlank)) return [];
      const not = group.some(({ values }) => values.length === 0);
      const values = valuesOf(not ? branches.filter((branch) => !group.includes(branch)) : group);
      // Where every value gives the same rows, only a filled cell is asked for, which takes a list and its opposite.
      if (values.length === 0)
        return [false, true].flatMap((no) => merged(group, { [column]: { values: named, not: no } }));
      return merged(group, { [column]: { values, not } });
    });
    return [...specific, ...forBlank];
  }

  type Step = (rules: readonly Rule[]) => Row[];
  const guarded =
    (step: Step): Step =>
    (rules) =>
      rules.some(({ accepts }) => accepts !== false) ? checked(step(rules)) : [];
  const byOriginal = guarded((rules) => byMaturity(rules, "original", guarded(byRating)));
  const withinClass = LIST_COLUMNS.reduceRight<Step>(
    (next, column) => guarded((rules) => byList(rules, column, next)),
    guarded((rules) => byMaturity(rules, "remaining", byOriginal)),
  );

  return (rules, assumptions) => {
    ratedByAll = assumptions.ratedByAll;
    const branches = ASSET_CLASSES.map((name) => ({
      name,
      rows: withinClass(given(rules, (test) => verdictForClass(test, name), assumptions.hopeful)),
    }));
    const groups = [...groupBy(branches, ({ rows }) => keyOf(rows)).values()];
    return checked(
      groups.flatMap((group) =>
        merged(group, { "Asset Class": { values: group.map(({ name }) => name), not: false } }),
      ),
    );
  };
}

/** Min Original Years leaves its edge out and Max Original Years takes its edge in, so any other edge moves inwards. */
function asMinAndMaxYears({ from, to }: Band): Band {
  return {
    from: from && { months: from.months, inclusive: false },
    to: to && { months: to.months - Number(!to.inclusive), inclusive: true },
  };
}

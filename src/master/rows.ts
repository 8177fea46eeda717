/** The rows of a program: each account's cover, and the model's families. */
import { HALF_CENT } from "../book/money";
import { remember } from "../book/remember";
import { type Family, levelAt, groupsAtRisk, weightIn } from "../model/rows";
import { faultLevels, ROW_FAULT } from "../model/score";
import { changeTerms, type LineColumns, type LineContext, moneyUnit } from "./line-columns";
import { addColumn, addFlag, addRow, type Term } from "./program";

export interface RowContext extends LineContext {
  /** The column of that name which counts towards a fault, or null where that fault is not allowed. */
  readonly faultColumn: (level: number, name: string, unit: number) => number | null;
}

export interface Cover {
  readonly account: number;
  readonly lines: readonly LineColumns[];
  /** The column of collateral value above target; below 0 in a shortfall. */
  readonly surplus: number;
  readonly mayFallShort: boolean;
}

export function addCover(context: RowContext, account: number, lines: readonly LineColumns[]): Cover {
  const { model, program } = context;
  const { target, held } = model.accounts[account];
  const unit = moneyUnit(model, account);
  const { floor, stripped, short } = faultLevels(model).accounts[account];
  const shortfall = context.faultColumn(short, `short_a${account}`, unit);
  const surplus = addColumn(program, `surplus_a${account}`, { lower: -target, unit });
  const changes = lines.flatMap((line) => changeTerms(line, line.value));
  addRow(program, `cover_a${account}`, [...changes, [surplus, -1]], {
    lower: target - held,
    upper: target - held,
    unit,
  });
  const atLeast = (name: string, fault: number | null, lower: number): void => {
    const terms = [surplus, ...(fault === null ? [] : [fault])].map((column): Term => [column, 1]);
    addRow(program, name, terms, { lower, unit, slack: HALF_CENT });
  };
  atLeast(`target_a${account}`, shortfall, 0);
  if (shortfall !== null) {
    atLeast(`floor_a${account}`, context.faultColumn(stripped, `stripped_a${account}`, unit), floor - target);
  }
  const overshoot = addColumn(program, `overshoot_a${account}`, { cost: model.surplusRate[account], unit });
  const aboveSurplus: Term[] = [
    [overshoot, 1],
    [surplus, -1],
  ];
  addRow(program, `over_a${account}`, aboveSurplus, { lower: 0, unit });

  // Where a position dwarfs the account, its own size is too large a big-M: a sliver of a ticket would buy the whole call.
  for (const { moves, most, before, value, position } of lines) {
    const pledge = moves.find((move) => move.kind === "pledge");
    if (!pledge || most * value < 2 * target) continue;
    const room = Math.max(0, target - before * value);
    const terms: Term[] = [
      [pledge.steps, pledge.step * value],
      [pledge.flag, -room],
      [overshoot, -1],
    ];
    addRow(program, `need_a${account}_p${position}`, terms, { upper: 0, unit });
  }
  return { account, lines, surplus, mayFallShort: shortfall !== null };
}

/** A family's accounts in one program. */
interface Pooled {
  readonly family: Family;
  readonly covers: readonly Cover[];
  /** What they hold at their targets, and the least that they can hold, with what is outside the program. */
  readonly target: number;
  readonly leastCover: number;
  readonly unit: number;
}

const shareOfSurplus = ({ family, covers }: Pooled, sign: number): Term[] =>
  family.share === 0 ? [] : covers.map(({ surplus }) => [surplus, sign * family.share]);

/** A column for what an allowance adds to a level: max(0, allowance − share × cover − amount). Null where it never adds. */
function addAllowance({ program }: RowContext, pooled: Pooled): number | null {
  const { family, covers, target, leastCover, unit } = pooled;
  const { share, amount, allowance = -Infinity } = family;
  const most = allowance - amount - share * leastCover;
  if (most <= 0) return null;
  const name = `allowance_${family.name}`;
  const extra = addColumn(program, name, { upper: most, unit });
  if (share === 0) return extra;
  const applies = addFlag(program, `use_${name}`);
  const mostCover = covers.flatMap(({ lines }) => lines).reduce((sum, line) => sum + line.most * line.value, target);
  const ceiling = share * mostCover;
  const onlyIfApplied: Term[] = [
    [extra, 1],
    [applies, -most],
  ];
  addRow(program, `if_${name}`, onlyIfApplied, { upper: 0, unit });
  const terms: Term[] = [[extra, 1], ...shareOfSurplus(pooled, 1), [applies, ceiling]];
  addRow(program, `up_to_${name}`, terms, { upper: allowance - amount - share * target + ceiling, unit });
  return extra;
}

/** The column that takes up a row's excess. Null where there may be none. */
function excessColumn(context: RowContext, { family: { kind }, unit }: Pooled, row: string): number | null {
  if (kind.is === "priced") return addColumn(context.program, `above_${row}`, { cost: kind.price, unit });
  if (kind.is === "hard") return context.faultColumn(ROW_FAULT, `missed_${row}`, unit);
  return context.faultColumn(faultLevels(context.model).count - 1, `missed_${kind.miss}`, unit);
}

/** `covers` are those of the family's accounts that are in the program. */
export function addFamily(context: RowContext, family: Family, covers: readonly Cover[]): void {
  const { model, program } = context;
  const { sign, share, amount, groupOf } = family;
  const outside = model.outside.get(family.index);
  const sumOver = (of: (target: number, cover: Cover) => number): number =>
    covers.reduce((sum, cover) => sum + of(model.accounts[cover.account].target, cover), outside?.cover ?? 0);
  const pooled: Pooled = {
    ...{ family, covers },
    target: sumOver((target) => target),
    leastCover: sumOver((target, { mayFallShort }) => (mayFallShort ? 0 : target - HALF_CENT)),
    unit: moneyUnit(model, ...covers.map(({ account }) => account)),
  };

  const groups = new Map<number, { terms: Term[]; held: number; most: number }>();
  const groupAt = (group: number): NonNullable<ReturnType<typeof groups.get>> =>
    remember(groups, group, () => ({
      terms: [],
      held: outside?.totals.get(group) ?? 0,
      most: outside?.totals.get(group) ?? 0,
    }));
  groupsAtRisk(family, outside).forEach(groupAt);
  for (const line of covers.flatMap(({ lines }) => lines)) {
    if (groupOf[line.position] < 0) continue;
    const [group, weight] = [groupAt(groupOf[line.position]), weightIn(family, line.position, line.value)];
    group.terms.push(...changeTerms(line, sign * weight));
    group.held += line.before * weight;
    group.most += line.most * weight;
  }

  const atRisk = [...groups].filter(([, { most }]) => sign < 0 || most > levelAt(family, pooled.leastCover));
  const extra = atRisk.length ? addAllowance(context, pooled) : null;
  for (const [group, { terms, held }] of atRisk) {
    const name = `${family.name}_g${group}`;
    const relief = [extra, excessColumn(context, pooled, name)].flatMap((column): Term[] =>
      column === null ? [] : [[column, -1]],
    );
    addRow(program, name, [...terms, ...shareOfSurplus(pooled, -sign), ...relief], {
      upper: sign * (share * pooled.target + amount - held),
      unit: pooled.unit,
      slack: family.kind.is === "priced" ? 0 : HALF_CENT,
    });
  }
}

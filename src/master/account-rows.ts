import { faultLevels } from "../book/merit";
import type { Grouping } from "../book/limits";
import { HALF_CENT } from "../book/rules";
import { changeTerms, type LineColumns, type LineContext, moneyUnit } from "./line-columns";
import { addColumn, addFlag, addRow, type Term } from "./program";

export interface AccountContext extends LineContext {
  /** A new column that counts towards a fault, or null where that fault is not allowed. */
  readonly addFault: (level: number, name: string, unit: number) => number | null;
}

interface Cover {
  readonly account: number;
  readonly lines: readonly LineColumns[];
  /** The column of collateral value above target; below 0 in a shortfall. */
  readonly surplus: number;
  readonly mayFallShort: boolean;
}

const mostValueOf = ({ model, program }: AccountContext, line: LineColumns): number => {
  const pledge = line.moves.find((move) => move.kind === "pledge");
  const most = line.before + (pledge ? pledge.step * program.columns[pledge.steps].upper : 0);
  return most * model.ratesOf(line.account).value[line.position];
};

function addCover(context: AccountContext, account: number, lines: readonly LineColumns[]): Cover {
  const { model, program } = context;
  const { target, held } = model.accounts[account];
  const { value } = model.ratesOf(account);
  const unit = moneyUnit(model, account);
  const { floor, stripped, short } = faultLevels(model).accounts[account];
  const shortfall = context.addFault(short, `short_a${account}`, unit);
  const surplus = addColumn(program, `surplus_a${account}`, { lower: -target, unit });
  const changes = lines.flatMap((line) => changeTerms(line, value[line.position]));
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
    atLeast(`floor_a${account}`, context.addFault(stripped, `stripped_a${account}`, unit), floor - target);
  }
  const overshoot = addColumn(program, `overshoot_a${account}`, { cost: model.overshootRate[account], unit });
  addRow(
    program,
    `over_a${account}`,
    [
      [overshoot, 1],
      [surplus, -1],
    ],
    { lower: 0, unit },
  );

  // Where a position dwarfs the account, its own size is too large a big-M: a sliver of a ticket would buy the whole call.
  for (const line of lines) {
    const pledge = line.moves.find((move) => move.kind === "pledge");
    if (!pledge || mostValueOf(context, line) < 2 * target) continue;
    const room = Math.max(0, target - line.before * value[line.position]);
    const terms: Term[] = [
      [pledge.steps, pledge.step * value[line.position]],
      [pledge.flag, -room],
      [overshoot, -1],
    ];
    addRow(program, `need_a${account}_p${line.position}`, terms, { upper: 0, unit });
  }
  return { account, lines, surplus, mayFallShort: shortfall !== null };
}

/** A column for what an Allowance adds to a Max %: max(0, allowance − share × covered). Null where it never adds. */
function addAllowance(context: AccountContext, cover: Cover, { index, limit }: Grouping): number | null {
  const { model, program } = context;
  const { target, rate } = model.accounts[cover.account];
  const [share, allowance] = [limit.maxShare ?? 0, (limit.allowance ?? 0) * rate];
  const most = allowance - (cover.mayFallShort ? 0 : share * (target - HALF_CENT));
  if (limit.maxShare === null || most <= 0) return null;
  const unit = moneyUnit(model, cover.account);
  const name = `allowance_a${cover.account}_l${index}`;
  const extra = addColumn(program, name, { upper: most, unit });
  const applies = addFlag(program, `use_${name}`);
  const ceiling = share * cover.lines.reduce((sum, line) => sum + mostValueOf(context, line), 0);
  addRow(
    program,
    `if_${name}`,
    [
      [extra, 1],
      [applies, -most],
    ],
    { upper: 0, unit },
  );
  const terms: Term[] = [
    [extra, 1],
    [cover.surplus, share],
    [applies, ceiling],
  ];
  addRow(program, `up_to_${name}`, terms, { upper: allowance - share * target + ceiling, unit });
  return extra;
}

function addLimit(context: AccountContext, cover: Cover, grouping: Grouping): void {
  const { model, program } = context;
  const { account, surplus, mayFallShort } = cover;
  const { target, rate } = model.accounts[account];
  const { value } = model.ratesOf(account);
  const { maxShare, maxAmount, softShare } = grouping.limit;
  const unit = moneyUnit(model, account);
  const groups = new Map<number, { terms: Term[]; held: number; most: number }>();
  for (const line of cover.lines) {
    const index = grouping.groupOf[line.position];
    if (index < 0) continue;
    const group = groups.get(index) ?? { terms: [], held: 0, most: 0 };
    group.terms.push(...changeTerms(line, value[line.position]));
    group.held += line.before * value[line.position];
    group.most += mostValueOf(context, line);
    groups.set(index, group);
  }
  const extra = groups.size ? addAllowance(context, cover, grouping) : null;
  for (const [index, { terms, held, most }] of groups) {
    const id = `a${account}_l${grouping.index}_g${index}`;
    const canPass = (share: number): boolean => mayFallShort || most > share * target;
    if (maxAmount !== null && most > maxAmount * rate) {
      addRow(program, `max_amount_${id}`, terms, { upper: maxAmount * rate - held, unit, slack: HALF_CENT });
    }
    if (maxShare !== null && canPass(maxShare)) {
      const cap: Term[] =
        extra === null
          ? [[surplus, -maxShare]]
          : [
              [surplus, -maxShare],
              [extra, -1],
            ];
      addRow(program, `max_share_${id}`, [...terms, ...cap], {
        upper: maxShare * target - held,
        unit,
        slack: HALF_CENT,
      });
    }
    if (softShare !== null && canPass(softShare)) {
      const excess = addColumn(program, `above_soft_${id}`, { cost: model.concentrationRate, unit });
      addRow(program, `soft_${id}`, [...terms, [surplus, -softShare], [excess, -1]], {
        upper: softShare * target - held,
        unit,
      });
    }
  }
}

function addSubstitution({ model, program }: AccountContext, account: number, lines: readonly LineColumns[]): void {
  const { substitutionAllowed } = model.accounts[account].agreement;
  const { eligible } = model.ratesOf(account);
  const moves = lines.flatMap((line) => (eligible[line.position] ? line.moves : []));
  const ways = { pledges: moves.filter((m) => m.kind === "pledge"), recalls: moves.filter((m) => m.kind !== "pledge") };
  if (!ways.pledges.length || !ways.recalls.length || (substitutionAllowed && model.substitutionCost === 0)) return;
  const terms = Object.entries(ways).map(([way, own]): Term => {
    const any = addFlag(program, `${way}_a${account}`);
    for (const { flag } of own)
      addRow(
        program,
        `${way}_c${flag}`,
        [
          [flag, 1],
          [any, -1],
        ],
        { upper: 0 },
      );
    return [any, 1];
  });
  if (substitutionAllowed) terms.push([addFlag(program, `substitutes_a${account}`, model.substitutionCost), -1]);
  addRow(program, `substitution_a${account}`, terms, { upper: 1 });
}

/** Rules 1, 4 and 5 for one account, with the costs that go with them. */
export function addAccountRows(context: AccountContext, account: number, lines: readonly LineColumns[]): void {
  const cover = addCover(context, account, lines);
  for (const grouping of context.model.accounts[account].limits) addLimit(context, cover, grouping);
  addSubstitution(context, account, lines);
}

/** The rules and costs of a `tinyBook` or a `deskBook`, written again from the specification with none of the product's code. */

const sum = (values) => values.reduce((total, value) => total + value, 0);
const CENT = 0.005;

function accountsOf(book) {
  return book.agreements.flatMap((agreement, g) =>
    ["VM", "IM"].map((side) => {
      const rate = book.fx[agreement.currency];
      const assets = book.positions.map((position, p) => {
        const rule = book.haircuts.find(
          (rule) => rule.schedule === agreement.name && rule.assetId === position.assetId,
        );
        const foreign = position.currency !== agreement.currency;
        const fxHaircut = foreign && !(position.assetClass === "Cash" && side === "VM") ? agreement.fxHaircut : 0;
        const market = (position.price.amount / position.price.per) * book.fx[position.currency];
        const value = rule ? market * (1 - rule.haircut - fxHaircut) : 0;
        const bps =
          position.fundingBps +
          position.liquidityBps +
          (rule?.extraBps ?? 0) +
          (foreign ? position.crossCurrencyBps : 0) +
          (side === "IM" ? position.segregationBps + position.nonReuseBps : 0);
        const basis = book.settings.costBasis === "Collateral Value" && rule ? value : market;
        const isLine = (line) => line.agreement === g && line.side === side && line.position === p;
        const pending = (book.pending ?? []).filter(isLine);
        const before = sum([...book.posted.filter(isLine), ...pending].map((line) => line.quantity));
        const sentToday = sum(
          pending.map((row) => (row.instructed === book.settings.valuationDate ? row.quantity : 0)),
        );
        const overrides = (book.overrides ?? []).filter(
          (row) =>
            (row.agreement ?? g) === g &&
            (row.side ?? side) === side &&
            (row.assetId || position.assetId) === position.assetId,
        );
        const carry = (basis * bps) / 120_000;
        return { ...position, eligible: Boolean(rule), market, value, carry, before, pending, sentToday, overrides };
      });
      const [stated, call] = [agreement.requirement.required[side], agreement.call?.[side]];
      const [required, held, rounding] = [
        (stated ?? 0) * rate,
        sum(assets.map((a) => a.before * a.value)),
        agreement.rounding * rate,
      ];
      const way = required > held ? (agreement.deliveryRounding ?? "Up") : (agreement.returnRounding ?? "Down");
      const steps = Math.abs(required - held) / rounding;
      const rounded = {
        Up: Math.ceil(steps - 1e-9),
        Down: Math.floor(steps + 1e-9),
        Nearest: Math.floor(steps + 0.5 + 1e-9),
      }[way];
      let target = rounding ? Math.max(0, held + Math.sign(required - held) * rounded * rounding) : required;
      if (stated === null || Math.abs(required - held) < agreement.mta[side] * rate - 1e-6) target = held;
      let empties = stated === 0 && agreement.fullReturn !== false;
      if (empties) target = 0;
      if (call !== undefined) {
        target = Math.max(0, held - sum(assets.map((a) => a.sentToday * a.value)) + call * rate);
        empties = call < 0 && target === 0;
      }
      const frozen = stated === null && call === undefined;
      const needed = stated === null ? !frozen && target > 0 : stated > 0 && !empties;
      return { agreement, g, side, rate, assets, frozen, empties, needed, held, target };
    }),
  );
}

const meets = ({ rule, quantity }, before, after) =>
  ({
    Keep: after === before,
    "No More": after <= before,
    Never: after === 0,
    "At Least": after >= quantity,
    Exactly: after === quantity,
  })[rule];

/** Whether one line may end at `after`, whatever the others do. */
function mayEndAt(account, asset, after) {
  const { before, lotSize, minQuantity, eligible, pending, overrides } = asset;
  if (account.frozen) return after === before;
  const change = after - before;
  const stays = pending.some(({ quantity }) => quantity > 0) || overrides.some((row) => !meets(row, before, 0));
  const tooSlow = account.target > account.held + CENT && asset.settlementDays > account.agreement.deliveryDays;
  if (change > 0 && (!eligible || account.empties || tooSlow || (!account.needed && account.target === 0)))
    return false;
  return (
    (after === 0 || stays || (eligible && !account.empties)) &&
    (after === 0 || change === 0 || (change % lotSize === 0 && Math.abs(change) >= minQuantity)) &&
    pending.every(({ quantity }) => quantity * change >= 0) &&
    overrides.every((row) => meets(row, before, after))
  );
}

/** One limit on some accounts together, each with its quantities. */
function judgeLimit(limit, members) {
  if (members.every(({ account }) => account.frozen)) return { broken: false, cost: 0 };
  const valueOf = (counts) =>
    sum(
      members.flatMap(({ account, quantities }) =>
        account.assets.map((a, p) => (counts(a) ? a.value * quantities[p] : 0)),
      ),
    );
  const base = limit.base === "Target" ? sum(members.map(({ account }) => account.target)) : valueOf(() => true);
  const rate = ["Counterparty", "Book"].includes(limit.scope) ? 1 : members[0].account.rate;
  const names = [...new Set(members[0].account.assets.map((asset) => asset.groups[limit.groupBy]))].filter(Boolean);
  let [broken, cost] = [false, 0];
  for (const group of limit.value ? [limit.value.split("; ")] : names.map((name) => [name])) {
    const value = valueOf((asset) => group.includes(asset.groups[limit.groupBy]));
    broken ||= limit.maxShare !== null && value > Math.max(limit.maxShare * base, (limit.allowance ?? 0) * rate) + CENT;
    broken ||= limit.maxAmount !== null && value > limit.maxAmount * rate + CENT;
    const floor = Math.max((limit.minShare ?? 0) * base, (limit.minAmount ?? 0) * rate);
    broken ||= members.some(({ account }) => account.needed) && value < floor - CENT;
    if (limit.softShare !== null) cost += (Math.max(0, value - limit.softShare * base) * 25) / 120_000;
  }
  return { broken, cost };
}

function judgeAccount(book, account, quantities) {
  const { assets, target } = account;
  const covered = sum(assets.map((asset, p) => asset.value * quantities[p]));
  const limits = book.limits.filter(({ scope }) => !scope).map((limit) => judgeLimit(limit, [{ account, quantities }]));
  const overLimit = limits.some(({ broken }) => broken);
  let cost = sum(assets.map((asset, p) => asset.carry * quantities[p])) + sum(limits.map((limit) => limit.cost));
  const moved = assets.filter((asset, p) => quantities[p] !== asset.before);
  const substitutes =
    assets.some((a, p) => quantities[p] > a.before) && assets.some((a, p) => a.eligible && quantities[p] < a.before);
  cost += sum(moved.map((asset) => (asset.review ? 275 : 25))) + (substitutes ? 100 : 0);
  cost += (Math.max(0, covered - target) * (account.side === "VM" ? 50 : 100)) / 120_000;
  const linesHold = assets.every((asset, p) => mayEndAt(account, asset, quantities[p]));
  const inScope =
    !account.onlyCalls || assets.every((a, p) => [0, account.way].includes(Math.sign(quantities[p] - a.before)));
  const allowed = linesHold && inScope && !overLimit && (account.agreement.substitutionAllowed || !substitutes);
  return { account, quantities, covered, cost, moved, overLimit, allowed };
}

function judgePools(book, picked) {
  const keyOf = ({ scope }, { account }) =>
    ({ Agreement: account.g, Counterparty: account.agreement.counterparty, Book: 0 })[scope];
  return book.limits
    .filter(({ scope }) => scope)
    .flatMap((limit) =>
      [...new Set(picked.map((choice) => keyOf(limit, choice)))].map((key) => {
        const members = picked.filter((choice) => keyOf(limit, choice) === key);
        return { members, ...judgeLimit(limit, members) };
      }),
    );
}

/** By position: the most that all accounts may hold, and what they hold today. */
function stocksOf(book, accounts) {
  return book.positions.map(({ quantity, unavailable = 0 }, p) => {
    const posted = sum(accounts.map(({ assets }) => assets[p].before));
    const returning = -sum(accounts.flatMap(({ assets }) => assets[p].pending.map((row) => Math.min(0, row.quantity))));
    return { posted, most: Math.min(quantity - unavailable, Math.max(posted, quantity - unavailable - returning)) };
  });
}

/** The accounts, each with whether it is over a limit today, and whether the scope holds it to its call. */
function accountsToday(book) {
  const accounts = accountsOf(book);
  const today = accounts.map((account) =>
    judgeAccount(
      book,
      account,
      account.assets.map((a) => a.before),
    ),
  );
  const [pools, stocks] = [judgePools(book, today), stocksOf(book, accounts)];
  return today.map((choice) => {
    const { account } = choice;
    const overLimitToday = choice.overLimit || pools.some(({ members, broken }) => broken && members.includes(choice));
    const overUsed = account.assets.some(({ before }, p) => before > 0 && stocks[p].posted > stocks[p].most);
    const onlyCalls = book.settings.scope === "Calls Only" && choice.allowed && !overLimitToday && !overUsed;
    const way = Math.abs(account.target - account.held) > CENT ? Math.sign(account.target - account.held) : 0;
    return { ...account, overLimitToday, onlyCalls, way };
  });
}

/** Basel's own form: the weighted levels, less the adjustments for the cap on Level 2B and for that on Level 2. */
export function hqlaOf(level1, level2A, level2B) {
  const [a, b] = [0.85 * level2A, 0.5 * level2B];
  const for15 = Math.max(b - (15 / 85) * (level1 + a), b - (15 / 60) * level1, 0);
  const for40 = Math.max(a + b - for15 - (2 / 3) * level1, 0);
  return level1 + a + b - for15 - for40;
}

function reservesMissed(book, assets, free) {
  return sum(
    (book.reserves ?? []).map(({ minAmount, groupBy, value, measure }) => {
      const worth = (counts) =>
        sum(
          assets.map((a, p) =>
            (!groupBy || a.groups[groupBy] === value) && counts(a) ? a.market * Math.max(0, free[p]) : 0,
          ),
        );
      const left =
        measure === "HQLA"
          ? hqlaOf(...["1", "2A", "2B"].map((level) => worth((a) => a.hqlaLevel === level)))
          : worth(() => true);
      return minAmount - left > CENT ? minAmount - left : 0;
    }),
  );
}

function choicesOf(book, account) {
  const options = account.assets.map((asset) => {
    const steps = Array.from({ length: 21 }, (_, k) => asset.before + (k - 10) * asset.lotSize);
    const isPossible = (after) => after >= 0 && after <= Math.max(asset.quantity, account.frozen ? asset.before : 0);
    return [...new Set([0, ...steps])].filter((after) => isPossible(after) && mayEndAt(account, asset, after));
  });
  const all = options.reduce((lists, own) => lists.flatMap((list) => own.map((after) => [...list, after])), [[]]);
  return all.map((quantities) => judgeAccount(book, account, quantities));
}

const compare = (a, b) => a.map((value, i) => value - b[i]).find((difference) => Math.abs(difference) > 1e-4) ?? 0;

const under = (accounts, picked, level, counts = () => true) =>
  sum(accounts.map((a, i) => (counts(a, i) && level(a) - picked[i].covered > CENT ? level(a) - picked[i].covered : 0)));

function judgeWhole(book, accounts, picked, stocks = stocksOf(book, accounts)) {
  const moved = book.agreements.map((_, g) => [...picked[2 * g].moved, ...picked[2 * g + 1].moved]);
  const tickets = moved.flat().length;
  const pools = judgePools(book, picked);
  const free = stocks.map(({ most }, p) => most - sum(picked.map((choice) => choice.quantities[p])));
  const pledged = (p) =>
    sum(picked.map(({ account, quantities }) => Math.max(0, quantities[p] - account.assets[p].before)));
  return {
    tickets,
    cost:
      sum([...picked, ...pools].map((each) => each.cost)) +
      50 * sum(moved.map((own) => new Set(own.map((a) => a.custodian)).size)),
    shortfall: under(accounts, picked, (a) => a.target),
    missed: reservesMissed(book, accounts[0].assets, free),
    overRunCap: tickets > (book.settings.maxTickets ?? Infinity),
    allowed:
      picked.every((choice) => choice.allowed) &&
      pools.every(({ broken }) => !broken) &&
      moved.every((own, g) => own.length <= (book.agreements[g].maxTickets ?? Infinity)) &&
      free.every((quantity) => quantity >= 0) &&
      (book.settings.reuseRecalls !== false ||
        stocks.every(({ most, posted }, p) => pledged(p) <= Math.max(0, most - posted))),
  };
}

/** The best allocation by every rule in turn, or null where the rules conflict; and the least cost for each count of tickets. */
export function bruteForce(book) {
  const accounts = accountsToday(book);
  const choices = accounts.map((account) => choicesOf(book, account).filter((choice) => choice.allowed));
  const stocks = stocksOf(book, accounts);
  const costByTickets = new Map();
  let best = null;

  function consider(picked) {
    const { allowed, tickets, cost, shortfall, missed, overRunCap } = judgeWhole(book, accounts, picked, stocks);
    if (allowed && shortfall + missed === 0)
      costByTickets.set(tickets, Math.min(cost, costByTickets.get(tickets) ?? Infinity));
    if (!allowed || overRunCap) return;
    const rank = [
      ...[false, true].map((over) =>
        under(
          accounts,
          picked,
          (a) => Math.min(a.held, a.target),
          (a) => a.overLimitToday === over,
        ),
      ),
      ...[1, 2, null].map((priority) =>
        under(
          accounts,
          picked,
          (a) => a.target,
          (a) => a.agreement.priority === priority,
        ),
      ),
      missed,
      cost,
    ];
    if (!best || compare(rank, best.rank) < 0) best = { rank, cost, shortfall, missed, picked };
  }

  (function choose(picked, left) {
    if (picked.length === accounts.length) return consider(picked);
    for (const choice of choices[picked.length]) {
      const rest = left.map((quantity, p) => quantity - choice.quantities[p]);
      if (rest.every((quantity) => quantity >= 0)) choose([...picked, choice], rest);
    }
  })(
    [],
    book.positions.map((position) => position.quantity),
  );
  return { best, costByTickets };
}

/** The best allocation and some that differ from it in one account, in lots or out of them, each with its verdict. */
export function judgedAllocations(book, random) {
  const accounts = accountsToday(book);
  const best = bruteForce(book).best?.picked;
  const variants = accounts.flatMap((account, a) => {
    if (!best || !account.needed) return [];
    const choices = choicesOf(book, account);
    const drawn = [0, 1, 2].map(() => choices[Math.floor(random() * choices.length)]);
    const offLot = judgeAccount(
      book,
      account,
      best[a].quantities.map((quantity) => quantity && quantity + 1),
    );
    return [...drawn, offLot].map((choice) => best.with(a, choice));
  });
  return (best ? [best, ...variants] : []).map((picked) => {
    const { allowed, shortfall, missed, overRunCap, cost } = judgeWhole(book, accounts, picked);
    return {
      quantities: picked.map((choice) => choice.quantities),
      valid: allowed && !shortfall && !missed && !overRunCap,
      cost,
    };
  });
}

/** The verdict on any allocation, given as quantities by account and position. */
export function judgeOf(book) {
  const accounts = accountsToday(book);
  return (quantities) => {
    const whole = judgeWhole(
      book,
      accounts,
      accounts.map((account, a) => judgeAccount(book, account, quantities[a])),
    );
    return { ...whole, valid: whole.allowed && !whole.shortfall && !whole.missed && !whole.overRunCap };
  };
}

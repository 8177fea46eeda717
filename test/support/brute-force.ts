/** The rules and costs of a `tinyBook`, written again from the specification with none of the product's code. */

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
        const before =
          book.posted.find((line) => line.agreement === g && line.side === side && line.position === p)?.quantity ?? 0;
        return { ...position, eligible: Boolean(rule), value, carry: (basis * bps) / 120_000, before };
      });
      const stated = agreement.requirement.required[side];
      const [required, held, rounding] = [
        (stated ?? 0) * rate,
        sum(assets.map((a) => a.before * a.value)),
        agreement.rounding * rate,
      ];
      let target = rounding ? held + Math.ceil((required - held) / rounding - 1e-9) * rounding : required;
      if (stated === null || Math.abs(required - held) < agreement.mta[side] * rate - 1e-6) target = held;
      if (stated === 0) target = 0;
      return { agreement, g, side, rate, assets, stated, held, target };
    }),
  );
}

function judgeAccount(book, account, quantities) {
  const { assets, rate, target } = account;
  const covered = sum(assets.map((asset, p) => asset.value * quantities[p]));
  let cost = sum(assets.map((asset, p) => asset.carry * quantities[p]));
  let overLimit = false;
  for (const limit of account.stated === null ? [] : book.limits) {
    for (const name of new Set(assets.map((asset) => asset.groups[limit.groupBy]))) {
      if (!name || (limit.value && name !== limit.value)) continue;
      const value = sum(
        assets.map((asset, p) => (asset.groups[limit.groupBy] === name ? asset.value * quantities[p] : 0)),
      );
      overLimit ||=
        limit.maxShare !== null && value > Math.max(limit.maxShare * covered, (limit.allowance ?? 0) * rate) + CENT;
      overLimit ||= limit.maxAmount !== null && value > limit.maxAmount * rate + CENT;
      if (limit.softShare !== null) cost += (Math.max(0, value - limit.softShare * covered) * 25) / 120_000;
    }
  }
  const moved = assets.filter((asset, p) => quantities[p] !== asset.before);
  const substitutes =
    assets.some((a, p) => quantities[p] > a.before) && assets.some((a, p) => a.eligible && quantities[p] < a.before);
  cost += sum(moved.map((asset) => (asset.review ? 275 : 25))) + (substitutes ? 100 : 0);
  cost += (Math.max(0, covered - target) * (account.side === "VM" ? 50 : 100)) / 120_000;
  const inLots = assets.every(
    ({ before, lotSize }, p) => quantities[p] === 0 || (quantities[p] - before) % lotSize === 0,
  );
  const allowed = inLots && !overLimit && (account.agreement.substitutionAllowed || !substitutes);
  return { quantities, covered, cost, moved, overLimit, allowed };
}

function choicesOf(book, account) {
  const options = account.assets.map(({ before, lotSize, minQuantity, quantity, eligible }) => {
    if (account.stated === null) return [before];
    if (!eligible || account.stated === 0) return [0];
    const steps = Array.from({ length: 21 }, (_, k) => (k - 10) * lotSize).filter(
      (step) => !step || Math.abs(step) >= minQuantity,
    );
    return [...new Set([0, ...steps.map((step) => before + step)])].filter((after) => after >= 0 && after <= quantity);
  });
  const all = options.reduce((lists, own) => lists.flatMap((list) => own.map((after) => [...list, after])), [[]]);
  return all.map((quantities) => judgeAccount(book, account, quantities));
}

const compare = (a, b) => a.map((value, i) => value - b[i]).find((difference) => Math.abs(difference) > 1e-4) ?? 0;

const under = (accounts, picked, level, counts = () => true) =>
  sum(accounts.map((a, i) => (counts(a, i) && level(a) - picked[i].covered > CENT ? level(a) - picked[i].covered : 0)));

function judgeWhole(book, accounts, picked) {
  const moved = book.agreements.map((_, g) => [...picked[2 * g].moved, ...picked[2 * g + 1].moved]);
  const tickets = moved.flat().length;
  return {
    tickets,
    cost:
      sum(picked.map((choice) => choice.cost)) +
      50 * sum(moved.map((own) => new Set(own.map((a) => a.custodian)).size)),
    shortfall: under(accounts, picked, (a) => a.target),
    overRunCap: tickets > (book.settings.maxTickets ?? Infinity),
    allowed:
      picked.every((choice) => choice.allowed) &&
      moved.every((own, g) => own.length <= (book.agreements[g].maxTickets ?? Infinity)) &&
      book.positions.every(({ quantity }, p) => sum(picked.map((choice) => choice.quantities[p])) <= quantity),
  };
}

/** The best allocation by every rule in turn, or null where the rules conflict; and the least cost for each count of tickets. */
export function bruteForce(book) {
  const accounts = accountsOf(book);
  const choices = accounts.map((account) => choicesOf(book, account).filter((choice) => choice.allowed));
  const overLimitToday = accounts.map(
    (account) =>
      judgeAccount(
        book,
        account,
        account.assets.map((a) => a.before),
      ).overLimit,
  );
  const costByTickets = new Map();
  let best = null;

  function consider(picked) {
    const { allowed, tickets, cost, shortfall, overRunCap } = judgeWhole(book, accounts, picked);
    if (allowed && shortfall === 0) costByTickets.set(tickets, Math.min(cost, costByTickets.get(tickets) ?? Infinity));
    if (!allowed || overRunCap) return;
    const rank = [
      ...[false, true].map((over) =>
        under(
          accounts,
          picked,
          (a) => Math.min(a.held, a.target),
          (_, i) => overLimitToday[i] === over,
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
      cost,
    ];
    if (!best || compare(rank, best.rank) < 0) best = { rank, cost, shortfall, picked };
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
  const accounts = accountsOf(book);
  const best = bruteForce(book).best?.picked;
  const variants = accounts.flatMap((account, a) => {
    if (!best || !account.stated) return [];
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
    const { allowed, shortfall, overRunCap, cost } = judgeWhole(book, accounts, picked);
    return { quantities: picked.map((choice) => choice.quantities), valid: allowed && !shortfall && !overRunCap, cost };
  });
}

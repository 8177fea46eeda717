/** Where tickets are few, HiGHS can solve many agreements at once, if it sees only the lines that the decomposition wants. */
import { accountsOf, agreementOf } from "../../book/valuation";
import type { Decomposed } from "../../master/decomposition/decompose";
import { openAgreements } from "../../model/cost-model";
import { withAgreements } from "../../model/subproblem";
import type { Random } from "../../quantum/random";
import { disjointSubproblems, shuffled } from "./partition";
import { drawSeed, type Search, variantOf } from "./passes";

export interface GuidedPass {
  /** Agreements in each subproblem. */
  readonly size: number;
  /** Lines offered to each account, beside its own tickets. */
  readonly lines: number;
}

/** Groups that each grow by the agreement that competes with it for the dearest stock, with some chance in the choice. */
function competingGroups(
  interests: ReadonlyMap<number, ReadonlySet<number>>,
  worth: (position: number) => number,
  size: number,
  random: Random,
): number[][] {
  const left = new Set(shuffled([...interests.keys()], random));
  const groups: number[][] = [];
  while (left.size > 0) {
    const wanted = Math.ceil(left.size / Math.max(1, Math.round(left.size / size)));
    const ties = new Map([...left].map((agreement) => [agreement, 1e-9]));
    const group: number[] = [];
    while (group.length < wanted) {
      const [next] = [...ties]
        .map(([agreement, tie]) => [agreement, tie * random() ** 2])
        .reduce((a, b) => (b[1] > a[1] ? b : a));
      group.push(next);
      left.delete(next);
      ties.delete(next);
      for (const [other, tie] of ties) {
        ties.set(
          other,
          [...interests.get(next)!].reduce((sum, p) => sum + (interests.get(other)!.has(p) ? worth(p) : 0), tie),
        );
      }
    }
    groups.push(group);
  }
  return groups;
}

/** The incumbent must be valid. Every agreement is solved again once. */
export async function guidedPass(
  search: Search,
  { wanted, prices }: Pick<Decomposed, "wanted" | "prices">,
  { size, lines }: GuidedPass,
): Promise<void> {
  const { pool, incumbent, random, deadline } = search;
  const { model, allocation, score } = incumbent;
  const offers = new Map(
    model.open.map((account) => {
      const [today, now] = [model.today[account], allocation[account]];
      const tickets = [...today.keys(), ...now.keys()].filter((p) => today.get(p) !== now.get(p));
      const drawn = (wanted.get(account) ?? []).map((p, place) => ({ p, place: (place + 3) * (0.3 + random()) }));
      const best = drawn.sort((a, b) => a.place - b.place).slice(0, lines);
      return [account, new Set([...tickets, ...best.map(({ p }) => p)])];
    }),
  );
  const interests = new Map(
    openAgreements(model).map((agreement) => [
      agreement,
      new Set(accountsOf(agreement).flatMap((account) => [...(offers.get(account) ?? [])])),
    ]),
  );
  const groups = competingGroups(interests, (p) => prices.position[p] * model.stock[p], size, random);
  const subproblems = disjointSubproblems(
    model,
    allocation,
    groups,
    model.ticketCap - score!.tickets,
    random,
    (account) => offers.get(account)!,
  );
  const solving = subproblems.map((subproblem) => {
    const own = new Map([...offers].filter(([account]) => subproblem.agreements.includes(agreementOf(account))));
    return pool.run("guided", { subproblem, offers: own, seed: drawSeed(random) }, variantOf(model), deadline);
  });
  for (const [index, group] of groups.entries()) {
    incumbent.offer(withAgreements(incumbent.allocation, (await solving[index]).allocation, group), "highs");
  }
}

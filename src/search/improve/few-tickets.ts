/** The search where tickets are few: accounts take turns at the decomposition's prices, and HiGHS combines what they chose. */
import type { Prices } from "../../master/prices";
import type { Run } from "../run";
import type { Turns } from "../turns";
import { type Decomposing, isQuickToDecompose, isSmallEnoughToBranch } from "./decomposing";
import { guidedPass } from "./guided";
import { drawSeed, type Search, variantOf } from "./passes";

export class FewTickets {
  /** What a ticket cost where the turns last met the cap. Null before the first. */
  ticketPrice: number | null = null;
  /** By account: the positions that it moved in some turn. */
  private readonly moved = new Map<number, Set<number>>();

  constructor(
    private readonly run: Run,
    private readonly search: Search,
    private readonly decomposing: Decomposing,
  ) {}

  private get prices(): Prices {
    const prices = this.decomposing.last?.prices ?? this.search.prices;
    return { ...prices, runCap: this.ticketPrice ?? prices.runCap };
  }

  /** Two plans from today, with the accounts in different orders. A large book has time for only one in all, and a small one gains more by branching. */
  async takeTurns(deadline: number): Promise<void> {
    const { pool, incumbent, random } = this.search;
    const isFirst = this.ticketPrice === null;
    const isQuick = isQuickToDecompose(incumbent.model);
    if (!isFirst && (!isQuick || isSmallEnoughToBranch(incumbent.model))) return;
    const seeds = [...(isQuick ? [drawSeed(random)] : []), isFirst ? undefined : drawSeed(random)];
    const tries = seeds.map((seed) =>
      pool.run("turns", { prices: this.prices, seed }, variantOf(incumbent.model), deadline),
    );
    for (const turns of tries) this.accept(await turns);
  }

  /** About a dozen subproblems, which grow where the last rounds gained nothing. The incumbent must be valid. */
  async combine(stale: number): Promise<void> {
    const { run, search, prices } = this;
    const { pool, incumbent, deadline } = search;
    const fromColumns = this.decomposing.last?.wanted;
    const wanted = new Map(
      run.model.open.map((account) => [
        account,
        [...new Set([...(this.moved.get(account) ?? []), ...(fromColumns?.get(account) ?? [])])],
      ]),
    );
    const size = 8 + 4 * stale;
    const passes = Math.min(4, Math.ceil((12 * size) / run.model.agreements.length));
    for (let pass = 0; pass < passes && Date.now() < deadline; pass++) {
      await guidedPass(search, { wanted, prices }, { size, lines: 7 + stale });
      run.checkpoint();
    }
    // The polish cannot pass the cap, so a low price lets it use any tickets that are left.
    const polish = { prices: { ...prices, runCap: prices.runCap / 2 }, start: incumbent.allocation };
    const { allocation } = await pool.run("turns", polish, variantOf(run.model), deadline);
    incumbent.offer(allocation, "decomposition");
  }

  private accept({ allocation, ticketPrice, moved }: Turns): void {
    this.ticketPrice = ticketPrice;
    for (const [account, positions] of moved)
      this.moved.set(account, new Set([...positions, ...(this.moved.get(account) ?? [])]));
    this.search.incumbent.offer(allocation, "decomposition");
    this.run.checkpoint();
  }
}

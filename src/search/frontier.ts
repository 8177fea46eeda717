import { withTicketCap } from "../book/cost-model";
import type { Allocation } from "../book/types";
import { greedyAllocation } from "./greedy";
import { Incumbent } from "./incumbent";
import type { Run } from "./run";
import { annealWave, isSmall, partWave, type Search, startWholeSolve } from "./waves";

const E = (k: string, d: number) => Number((globalThis as any).process?.env?.[k] ?? d);
const EFFORT = E("FE", 1000);

/** A short search of its own, under another cap or with a price on tickets. */
async function searchAside(
  search: Search,
  cap: number | null,
  ticketPrice: number,
  starts: readonly Allocation[],
  waves: number,
): Promise<Incumbent> {
  const incumbent = new Incumbent(withTicketCap(search.incumbent.model, cap), ticketPrice);
  for (const start of starts) incumbent.offer(start, "frontier");
  const aside = { ...search, incumbent };
  const effort = EFFORT * Math.min(1, Math.max(0.25, 100 / incumbent.model.accounts.length));
  for (let wave = 0; wave < waves && Date.now() < search.deadline; wave++) {
    await annealWave(aside, {
      effort,
      heat: 1,
      targets: Float64Array.from(incumbent.model.accounts, ({ target }) => target),
    });
  }
  if (isSmall(incumbent.model, "tiny"))
    incumbent.offer((await startWholeSolve(aside, 30, 1e-4)).allocation, "frontier");
  else if (!incumbent.valid) await partWave(aside, { size: 1, parts: 50, candidates: 8, nodes: 50 });
  return incumbent;
}

/** The fewest tickets that the search finds to cover every call, whatever the run's cap. */
export function fewestTickets(search: Search): Promise<Incumbent> {
  const { model, allocation, merit } = search.incumbent;
  const starts = [greedyAllocation(model, "fewest"), allocation];
  // So dear that no saving is worth another ticket.
  const ticketPrice = 10 * Math.abs(merit?.cost ?? 0) + 1000;
  return searchAside(search, null, ticketPrice, starts, 2);
}

/** Certified plans from the fewest tickets to the cheapest, each found under a cap of its own. */
export async function traceFrontier(run: Run, search: Search, known?: Incumbent): Promise<void> {
  const { model, incumbent, options } = run;
  const uncapped = withTicketCap(model, null);
  const keep = ({ allocation, valid }: Incumbent): void => {
    if (!valid || run.frontier.some((plan) => plan.allocation === allocation)) return;
    incumbent.offer(allocation, "frontier");
    const plan = run.certify(allocation, uncapped);
    if (plan.certificate.certified) run.frontier.push(plan);
  };
  /** Each of the searches left gets an equal part of the time. */
  const turn = (left: number): Search => ({ ...search, deadline: Date.now() + (search.deadline - Date.now()) / left });

  const fewest = known ?? (await fewestTickets(turn(Math.ceil(options.frontierPoints / 2))));
  keep(fewest);
  if (!fewest.valid) return;
  let cheapest = incumbent;
  if (model.book.settings.maxTickets !== null) {
    cheapest = await searchAside(turn(options.frontierPoints), null, 0, [incumbent.allocation, fewest.allocation], 2);
    keep(cheapest);
  }
  const [least, most] = [fewest.merit!.tickets, cheapest.merit!.tickets];
  let previous = fewest;
  for (let point = 1; point < options.frontierPoints && Date.now() < search.deadline; point++) {
    // The first tickets save the most, so the points lie closer together there.
    const share = point / options.frontierPoints;
    const cap = Math.max(previous.merit!.tickets + 1, Math.round(least + (most - least) * share * Math.sqrt(share)));
    if (cap >= most) break;
    previous = await searchAside(
      turn(options.frontierPoints - point),
      cap,
      0,
      [previous.allocation, incumbent.allocation],
      1,
    );
    keep(previous);
  }
}

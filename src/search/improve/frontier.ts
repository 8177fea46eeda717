import type { Allocation } from "../../book/types";
import { fullGoals, withTicketCap } from "../../model/cost-model";
import { randomOf } from "../../quantum/random";
import { greedyAllocation } from "../greedy";
import { Incumbent } from "../incumbent";
import type { Run } from "../run";
import { annealPass, drawSeed, hasAtMost, highsPass, partWay, type Search, startWholeSolve, variantOf } from "./passes";

/** Up to this many lines, HiGHS settles a point outright in a moment. */
const EXACT_LINES = 40;

/** A search of its own, without the run's cap and with a price on tickets. */
function aside(search: Search, ticketPrice: number, starts: readonly Allocation[]): Search {
  const incumbent = new Incumbent(withTicketCap(search.incumbent.model, Infinity), ticketPrice);
  for (const start of starts) incumbent.offer(start, "frontier");
  return { ...search, incumbent, random: randomOf(drawSeed(search.random)) };
}

const effortFor = ({ incumbent }: Search): number =>
  Math.min(2000, Math.max(250, 30_000 / incumbent.model.accounts.length));

async function polish(search: Search): Promise<Incumbent> {
  const { incumbent } = search;
  if (hasAtMost(incumbent.model, EXACT_LINES))
    incumbent.offer((await startWholeSolve(search, 200, 1e-6)).allocation, "frontier");
  else await highsPass(search, { size: 1, count: 25, candidates: 6, nodes: 20 });
  return incumbent;
}

/** The fewest tickets that the search finds to cover every call, whatever the run's cap. */
export async function fewestTickets(main: Search, earlier?: Incumbent): Promise<Incumbent> {
  const { model, allocation, score } = main.incumbent;
  // So dear that no saving is worth another ticket.
  const ticketPrice =
    1000 + 10 * Math.abs(score?.cost ?? 0) + model.accounts.reduce((sum, { target }) => sum + target / 1000, 0);
  const search = aside(main, ticketPrice, [
    greedyAllocation(model, "fewest"),
    model.today,
    allocation,
    earlier?.allocation ?? allocation,
  ]);
  if (search.incumbent.valid && search.incumbent.score!.tickets === 0) return search.incumbent;
  const goals = fullGoals(model);
  for (const heat of [1, 0.5]) await annealPass(search, { effort: 2 * effortFor(search), heat, goals });
  return polish(search);
}

/** The best plan that a short search finds where each ticket costs `ticketPrice` more, from a relaxation of its own. */
async function cheapestAt(main: Search, ticketPrice: number, starts: readonly Allocation[]): Promise<Incumbent> {
  const search = aside(main, ticketPrice, starts);
  const { crew, incumbent, deadline } = search;
  const input = { start: incumbent.allocation, ticketPrice };
  const relaxed = await crew.run("relax", input, variantOf(incumbent.model), partWay(deadline, 0.6), true);
  if (!relaxed) return incumbent;
  const priced = { ...search, prices: relaxed.prices };
  await annealPass(priced, { effort: effortFor(search), heat: 1, flows: relaxed.flows, tries: 1 });
  return hasAtMost(incumbent.model, EXACT_LINES) ? polish(priced) : incumbent;
}

/** Certified plans from the fewest tickets to the cheapest. `known` is the first of them, where it was needed earlier. */
export async function traceFrontier(run: Run, search: Search, known?: Incumbent): Promise<void> {
  const { model, incumbent, options } = run;
  const uncapped = withTicketCap(model, Infinity);
  const keep = ({ allocation, valid }: Incumbent): void => {
    if (!valid || run.frontier.some((plan) => plan.allocation === allocation)) return;
    incumbent.offer(allocation, "frontier");
    const plan = run.certify(allocation, uncapped);
    if (plan.certificate.certified) run.frontier.push(plan);
  };

  const fewest =
    known ??
    (await fewestTickets({ ...search, deadline: partWay(search.deadline, options.frontierPoints > 1 ? 0.4 : 1) }));
  keep(fewest);
  if (!fewest.valid) return;
  const capped = model.ticketCap < Infinity;
  const starts = [fewest.allocation, incumbent.allocation];
  const cheapest = capped
    ? await cheapestAt({ ...search, deadline: partWay(search.deadline, 0.5) }, 0, starts)
    : incumbent;
  if (capped) keep(cheapest);

  const [first, last] = [fewest.score!, cheapest.score!];
  if (last.tickets - first.tickets < 2 || last.cost >= first.cost) return;
  // The first tickets save the most, so the prices run from three times the average saving down to a sixth of it.
  const average = (first.cost - last.cost) / (last.tickets - first.tickets);
  const between = options.frontierPoints - 1;
  const ticketPrices = Array.from(
    { length: between },
    (_, point) => 3 * average * 18 ** -(between > 1 ? point / (between - 1) : 0.5),
  );
  const points = ticketPrices.map((price) => cheapestAt(search, price, [fewest.allocation, cheapest.allocation]));
  for (const point of await Promise.all(points)) keep(point);
}

import type { Allocation } from "../../book/types";
import { noPrices, type Prices } from "../../master/prices";
import { countTickets, fullGoals, withTicketCap } from "../../model/cost-model";
import { randomOf } from "../../quantum/random";
import { greedyAllocation } from "../greedy";
import { Incumbent } from "../incumbent";
import type { Run } from "../run";
import { areFew, isQuickToDecompose } from "./decomposing";
import { annealPass, drawSeed, hasAtMost, highsPass, partWay, type Search, startWholeSolve, variantOf } from "./passes";

/** Up to this many lines, HiGHS settles a point outright in a moment. */
const EXACT_LINES = 40;

/** A plan of the frontier, with the prices that it was found at. */
interface Point {
  readonly incumbent: Incumbent;
  readonly prices: Prices;
}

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
  // On a large book, annealing takes many seconds to save a ticket or two. That is worth it only to get under the cap.
  if (search.incumbent.valid && main.incumbent.valid && !isQuickToDecompose(model)) {
    const input = { prices: { ...noPrices(model), runCap: ticketPrice }, start: search.incumbent.allocation };
    const turns = await main.pool.run("turns", input, variantOf(search.incumbent.model), main.deadline);
    search.incumbent.offer(turns.allocation, "frontier");
    return search.incumbent;
  }
  const goals = fullGoals(model);
  for (const heat of [1, 0.5]) await annealPass(search, { effort: 2 * effortFor(search), heat, goals });
  return polish(search);
}

/** The best plan that a short search finds where each ticket costs `ticketPrice` more, from a relaxation of its own. */
async function cheapestAt(main: Search, ticketPrice: number, starts: readonly Allocation[]): Promise<Point> {
  const search = aside(main, ticketPrice, starts);
  const { pool, incumbent, deadline } = search;
  const input = { start: incumbent.allocation, ticketPrice, rough: true };
  const relaxed = await pool.run("relax", input, variantOf(incumbent.model), partWay(deadline, 0.6), true);
  if (!relaxed) return { incumbent, prices: main.prices };
  const { model } = incumbent;
  const priced = { ...search, prices: relaxed.prices };
  const prices = { ...relaxed.prices, runCap: ticketPrice };
  const turns =
    areFew(countTickets(model, relaxed.flows, model.open), model) &&
    (await pool.run("turns", { prices }, variantOf(model), deadline, true));
  if (!(turns && incumbent.offer(turns.allocation, "frontier")))
    await annealPass(priced, { effort: effortFor(search), heat: 1, flows: relaxed.flows, tries: 1 });
  if (hasAtMost(model, EXACT_LINES)) await polish(priced);
  return { incumbent, prices };
}

/** The search for the fewest tickets hardly looks at cost. This one keeps to so many tickets, and looks at nothing else. */
async function cheapestWithFewest({ pool, deadline }: Search, fewest: Incumbent, prices: Prices): Promise<Point> {
  const incumbent = new Incumbent(withTicketCap(fewest.model, fewest.score!.tickets));
  incumbent.offer(fewest.allocation, "frontier");
  const starts = [fewest.allocation, ...(isQuickToDecompose(fewest.model) ? [undefined] : [])];
  const tries = starts.map((start) => pool.run("turns", { prices, start }, variantOf(incumbent.model), deadline));
  for (const turns of tries) incumbent.offer((await turns).allocation, "frontier");
  return { incumbent, prices };
}

/** Gives the run a cost that no plan with at most the point's tickets goes below. */
async function addBound(run: Run, search: Search, { incumbent, prices }: Point): Promise<void> {
  const { pool, deadline } = search;
  const { cost, tickets } = incumbent.score!;
  const model = withTicketCap(incumbent.model, tickets);
  run.bounds.add("relaxation", await pool.run("bound", { prices }, variantOf(model), deadline), tickets);
  if (Date.now() >= deadline) return;
  if (hasAtMost(model, EXACT_LINES)) {
    const input = { start: incumbent.allocation, ticketPrice: 0, nodes: 200, gap: 1e-6, seed: 0 };
    const { bound, faultsProven } = await pool.run("book", input, variantOf(model), deadline);
    if (faultsProven) run.bounds.add("highs", bound, tickets);
  } else if (isQuickToDecompose(model) && areFew(tickets, model)) {
    const input = { prices, cost, reach: 0.2, rounds: 8, work: 150_000, nodes: 0 };
    run.bounds.add("decomposition", (await pool.run("decompose", input, variantOf(model), deadline)).bound, tickets);
  }
}

/** Certified plans from the fewest tickets to the cheapest, each with a bound. `known` is the first of them, where it was needed earlier. */
export async function traceFrontier(run: Run, search: Search, known?: Incumbent): Promise<void> {
  const { model, incumbent, options } = run;
  const { pool, deadline } = search;
  const uncapped = withTicketCap(model, Infinity);
  const kept: Point[] = [];
  const keep = (point: Point): void => {
    const { allocation, valid } = point.incumbent;
    if (!valid || run.frontier.some((plan) => plan.allocation === allocation)) return;
    incumbent.offer(allocation, "frontier");
    const plan = run.certify(allocation, uncapped);
    if (!plan.certificate.certified) return;
    run.frontier.push(plan);
    kept.push(point);
  };

  const fewest =
    known ?? (await fewestTickets({ ...search, deadline: partWay(deadline, options.frontierPoints > 1 ? 0.4 : 1) }));
  if (!fewest.valid) return;
  const first = fewest.score!;
  const least = pool.run(
    "leastTickets",
    { found: first.tickets, rounds: isQuickToDecompose(model) ? 4 : 1 },
    variantOf(uncapped),
    deadline,
  );
  keep({ incumbent: fewest, prices: search.prices });
  const starts = [fewest.allocation, incumbent.allocation];
  const beyondCap =
    model.ticketCap < Infinity ? await cheapestAt({ ...search, deadline: partWay(deadline, 0.5) }, 0, starts) : null;
  if (beyondCap) keep(beyondCap);

  let dearestPrices = search.prices;
  const cheapest = beyondCap?.incumbent ?? incumbent;
  const last = cheapest.score!;
  if (last.tickets - first.tickets >= 2 && last.cost < first.cost) {
    // The first tickets save the most, so the prices run from three times the average saving down to a sixth of it.
    const average = (first.cost - last.cost) / (last.tickets - first.tickets);
    const between = options.frontierPoints - 1;
    const ticketPrices = Array.from(
      { length: between },
      (_, point) => 3 * average * 18 ** -(between > 1 ? point / (between - 1) : 0.5),
    );
    const points = await Promise.all(
      ticketPrices.map((price) => cheapestAt(search, price, [fewest.allocation, cheapest.allocation])),
    );
    points.forEach(keep);
    // The last tickets to go are worth more than any that a point was priced at.
    if (points[0]) dearestPrices = { ...points[0].prices, runCap: 2 * points[0].prices.runCap };
  }
  const withFewest = await cheapestWithFewest(search, fewest, dearestPrices);
  keep(withFewest);
  run.bounds.addLeastTickets(await least);
  await Promise.all([...new Set([withFewest, ...kept.slice(1)])].map((point) => addBound(run, search, point)));
}

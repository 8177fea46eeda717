import type { Allocation } from "../../book/types";
import type { Prices } from "../../master/prices";
import { fullGoals, withTicketCap } from "../../model/cost-model";
import { randomOf } from "../../quantum/random";
import { greedyAllocation } from "../greedy";
import { Incumbent } from "../incumbent";
import type { Run } from "../run";
import { isQuickToDecompose } from "./decomposing";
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
  const goals = fullGoals(model);
  for (const heat of [1, 0.5]) await annealPass(search, { effort: 2 * effortFor(search), heat, goals });
  return polish(search);
}

/** The best plan that a short search finds where each ticket costs `ticketPrice` more, from a relaxation of its own. */
async function cheapestAt(main: Search, ticketPrice: number, starts: readonly Allocation[]): Promise<Point> {
  const search = aside(main, ticketPrice, starts);
  const { pool, incumbent, deadline } = search;
  const input = { start: incumbent.allocation, ticketPrice };
  const relaxed = await pool.run("relax", input, variantOf(incumbent.model), partWay(deadline, 0.6), true);
  if (!relaxed) return { incumbent, prices: main.prices };
  const priced = { ...search, prices: relaxed.prices };
  await annealPass(priced, { effort: effortFor(search), heat: 1, flows: relaxed.flows, tries: 1 });
  if (hasAtMost(incumbent.model, EXACT_LINES)) await polish(priced);
  return { incumbent, prices: { ...relaxed.prices, runCap: ticketPrice } };
}

/** No plan with at most the point's tickets costs less. −Infinity where time ran out. */
async function boundOf({ pool, deadline }: Search, { incumbent: { model, score }, prices }: Point): Promise<number> {
  const capped = variantOf(withTicketCap(model, score!.tickets));
  if (Date.now() >= deadline) return -Infinity;
  if (!isQuickToDecompose(model)) return pool.run("bound", { prices }, capped, deadline);
  const input = { prices, cost: score!.cost, reach: 0.2, rounds: 6, work: 150_000, nodes: 0 };
  return (await pool.run("decompose", input, capped, deadline)).bound;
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
    // The fewest tickets were found without prices, so their bound starts from the dearest that there are.
    if (kept[0]?.incumbent === fewest && points[0])
      kept[0] = { incumbent: fewest, prices: { ...points[0].prices, runCap: 2 * points[0].prices.runCap } };
  }
  run.bounds.addLeastTickets(await least);
  const bounds = await Promise.all(kept.map((point) => boundOf(search, point)));
  kept.forEach((point, at) =>
    run.bounds.add(
      isQuickToDecompose(model) ? "decomposition" : "relaxation",
      bounds[at],
      point.incumbent.score!.tickets,
    ),
  );
}

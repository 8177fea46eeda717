/** What runs out first, in a desk's words. */
import type { Highs } from "highs";
import { isCash } from "../../book/eligibility";
import type { Position } from "../../book/types";
import { marketValue } from "../../book/valuation";
import { certify } from "../../master/certificate";
import { type RelaxedCover, SHORTFALL_PRICE } from "../../master/cover-relaxation";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { conflictsOf, shortfallsOf } from "../../search/causes";
import { groupBy } from "../../tables/group";
import { listOf } from "../../tables/wording";
import type { Headroom } from "./headroom";
import type { Trial } from "./trials";

/** A price shows scarcity where a unit more would take at least a twentieth of a unit off the shortfall. */
const SCARCE = 0.05 * SHORTFALL_PRICE;
/** The relaxation explains a failure only where it fails itself at a multiple no further off than this. */
const NEAR = 1.05;

const kindOf = (position: Position): string => (isCash(position) ? `${position.currency} cash` : position.assetClass);

/** The classes with a scarce position, the largest first. A class of which much is left is called a part. */
function scarceKinds({ book, stock }: CostModel, { prices }: RelaxedCover): string[] {
  const held = [...stock.keys()]
    .map((p) => ({ p, value: marketValue(book, p, stock[p]).toNumber() }))
    .filter(({ value }) => value > 0);
  const total = (among: typeof held): number => among.reduce((sum, { value }) => sum + value, 0);
  return [...groupBy(held, ({ p }) => kindOf(book.positions[p]))]
    .map(([kind, all]) => {
      const scarce = total(all.filter(({ p, value }) => prices.position[p] * stock[p] > SCARCE * value));
      return { name: scarce < 0.9 * total(all) ? `the eligible part of ${kind}` : kind, scarce };
    })
    .filter(({ scarce }) => scarce > 0)
    .sort((a, b) => b.scarce - a.scarce)
    .map(({ name }) => name);
}

function fromPrices(model: CostModel, relaxed: RelaxedCover): string {
  const { prices, short } = relaxed;
  const competing = model.open
    .filter((account) => prices.account[account] > SCARCE || short[account] > 0.01)
    .sort((a, b) => short[b] - short[a])
    .map((account) => model.accounts[account].label);
  const rows = [...prices.rows].filter(([, byGroup]) => byGroup.some((price) => price > SCARCE));
  const { cause } = model.origins.ticketCaps;
  const rules = new Set([
    ...(prices.runCap > 0 ? [cause("run", model.ticketCap)] : []),
    ...model.agreementCaps.flatMap((cap, g) => (prices.agreementCaps[g] > 0 ? cause("agreement", cap) : [])),
    ...rows.map(([family]) => model.families[family].cause()),
  ]);
  const [kinds, accounts] = [listOf(scarceKinds(model, relaxed)), listOf(competing, 3)];
  const what = kinds ? kinds[0].toUpperCase() + kinds.slice(1) : "Collateral that may be pledged";
  const keptOut = rules.size > 0 ? ` More is kept out by ${listOf([...rules], 2)}.` : "";
  return `${what}, for ${accounts}.${keptOut}`;
}

/** Where the relaxation still covers, it is lots or tickets that fail, and only a plan shows which. */
function fromPlan(highs: Highs, { valued, allocation }: Trial): string {
  const model = costModelOf(valued);
  const plan = certify(highs, model, allocation);
  const [largest] = shortfallsOf(model, plan).sort((a, b) => b.amount - a.amount);
  const lack = largest && `Collateral for ${model.accounts[largest.account].label}. ${largest.cause}`;
  return conflictsOf(model, plan)[0] ?? lack ?? "No further plan passed its certificate.";
}

/** Null where nothing runs out. */
export function firstToRunOut(highs: Highs, { failed, impossible }: Headroom): string | null {
  if (!failed) return null;
  const isExplained = impossible && impossible.multiple <= NEAR * failed.multiple && impossible.relaxed!.shortfall > 0;
  return isExplained ? fromPrices(costModelOf(impossible.valued), impossible.relaxed!) : fromPlan(highs, failed);
}

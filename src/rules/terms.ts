/** The cost terms, in the order that results show them. */
import { concentration } from "./costs/concentration";
import { funding } from "./costs/funding";
import { governance } from "./costs/governance";
import { liquidity } from "./costs/liquidity";
import { movement } from "./costs/movement";
import { overshoot } from "./costs/overshoot";
import { segregation } from "./costs/segregation";
import { substitution } from "./costs/substitution";

export const COST_TERMS = [
  funding,
  liquidity,
  segregation,
  movement,
  substitution,
  overshoot,
  concentration,
  governance,
] as const;

export const COST_PARTS = [
  { key: "carry", label: "Carry" },
  { key: "oneOff", label: "One-off costs" },
  { key: "notional", label: "Notional penalties" },
] as const;

export type CostTerm = (typeof COST_TERMS)[number]["key"];
export type CostPart = (typeof COST_PARTS)[number]["key"];

/** In the reporting currency, with each term's weight applied. */
export type Cost = Readonly<Record<CostTerm | "total", number>>;

export function byTerm<T>(value: (term: CostTerm) => T): Record<CostTerm, T> {
  return Object.fromEntries(COST_TERMS.map(({ key }) => [key, value(key)])) as Record<CostTerm, T>;
}

export function costOfPart(cost: Cost, part: CostPart): number {
  return COST_TERMS.reduce((sum, term) => (term.part === part ? sum + cost[term.key] : sum), 0);
}

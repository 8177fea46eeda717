/** The eight cost terms, and the part of a saving that each belongs to. */
export const COST_TERMS = [
  { key: "funding", label: "Funding", part: "carry" },
  { key: "liquidity", label: "Liquidity", part: "carry" },
  { key: "segregation", label: "Segregation", part: "carry" },
  { key: "movement", label: "Movement", part: "oneOff" },
  { key: "substitution", label: "Substitution", part: "oneOff" },
  { key: "overshoot", label: "Overshoot", part: "notional" },
  { key: "concentration", label: "Concentration", part: "notional" },
  { key: "governance", label: "Governance", part: "oneOff" },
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

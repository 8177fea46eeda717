/** Every rule of a valid allocation. A new rule is a file of its own, and one entry here. */
import { callsOnly } from "./calls-only";
import { checkedUnder } from "./checked";
import { cover } from "./cover";
import { deadline } from "./deadline";
import { eligibility } from "./eligibility";
import { frozen } from "./frozen";
import { availability, inventory } from "./inventory";
import { limits } from "./limits";
import { lots } from "./lots";
import { overrides } from "./overrides";
import { pending } from "./pending";
import { reserves } from "./reserves";
import { reuse } from "./reuse";
import type { Rule, RuleBreach } from "./rule";
import { substitutionBan } from "./substitution-ban";
import { ticketCaps } from "./ticket-caps";

/** An account that breaks one of these today has to be put right, whatever the scope. */
const ACCOUNT_RULES = [
  eligibility,
  frozen,
  inventory,
  availability,
  lots,
  limits,
  substitutionBan,
  pending,
  deadline,
  overrides,
  reuse,
] as const;

const scope = callsOnly((valued) => {
  const today = checkedUnder(ACCOUNT_RULES, valued, valued.today);
  return ACCOUNT_RULES.flatMap((rule): readonly RuleBreach<string>[] => rule.check(today));
});

const ALL = [...ACCOUNT_RULES, cover, scope, ticketCaps, reserves] as const;

type CodeOf<R> = R extends { readonly breaches: infer Breaches } ? keyof Breaches : never;
export type BreachCode = CodeOf<(typeof ALL)[number]>;
export type Breach = RuleBreach<BreachCode>;

export const RULES: readonly Omit<Rule<BreachCode>, "breaches">[] = ALL;

/** The keys are also the reason codes of rejected samples. */
export const BREACHES: Rule<BreachCode>["breaches"] = Object.assign({}, ...ALL.map(({ breaches }) => breaches));

/** A plan that breaks only these has the status `shortfall`: it can be instructed, and is not certified. */
export const isShortfall = ({ code }: Pick<Breach, "code">): boolean => code === "shortfall" || code === "reserve";

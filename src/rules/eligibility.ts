/** An account holds nothing ineligible, and nothing at all where nothing is required. A line that another rule keeps may stay. */
import { explainQuote } from "../book/explain-quote";
import type { Account, ValuedBook } from "../book/valuation";
import type { Problem } from "../tables/problem";
import type { LineBound } from "./parts";
import { lineBreaches, type Rule } from "./rule";

type Code = "ineligible" | "not-required";

const REFUSAL = { code: "ineligible", cause: "its eligibility" } as const;

/** What is left after a return that was not in full may stay, and may not grow. */
const takesNothingNew = ({ required, target }: Account): boolean => required === 0 && target === 0;

function boundsOf({ today }: ValuedBook, account: Account): LineBound<Code>[] {
  if (account.frozen) return [];
  const unneeded = { code: "not-required", cause: "the requirement of 0" } as const;
  if (account.empties) return [{ ...unneeded, most: 0, yields: true }];
  const positions = new Set([...today[account.index].keys()].filter((p) => !account.quote(p).eligible));
  return [
    ...(positions.size ? [{ ...REFUSAL, positions, most: 0, yields: true } as const] : []),
    ...(takesNothingNew(account) ? [{ ...unneeded, most: "today" } as const] : []),
  ];
}

function nothingEligible({ book }: ValuedBook, account: Account): Problem[] {
  if (account.target <= 0 || account.frozen || book.positions.some((_, p) => account.quote(p).eligible)) return [];
  const reasons = new Set(book.positions.slice(0, 200).map((_, p) => explainQuote(account, p)));
  const why = [...reasons].slice(0, 3).join(" ") || "The inventory is empty.";
  const message = `Nothing in the inventory is eligible for ${account.label}. ${why}`;
  return [{ ...account.agreement.place, severity: "warning", message }];
}

export const eligibility: Rule<Code> = {
  breaches: {
    ineligible: { rule: 1, label: "An account holds ineligible collateral" },
    "not-required": { rule: 1, label: "An account with no requirement holds collateral" },
  },

  check: (checked) =>
    lineBreaches<Code>(checked, "lines", (line, account) => {
      const grows = line.after > line.before;
      if (account.frozen || !(line.after > 0)) return false;
      const unneeded = account.empties || (grows && takesNothingNew(account));
      if ((!unneeded && account.quote(line.position).eligible) || (!grows && checked.isKept(line))) return false;
      return unneeded
        ? ["not-required", "the requirement is 0, so it is to be recalled."]
        : ["ineligible", explainQuote(account, line.position)];
    }),

  parts: (valued) => ({ refusal: REFUSAL, bounds: (account) => boundsOf(valued, account) }),

  problems: (valued) => valued.accounts.flatMap((account) => nothingEligible(valued, account)),
};

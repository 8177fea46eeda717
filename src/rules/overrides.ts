/** The Overrides table: the user's last word on what a line may end at. A frozen account stays as it is all the same. */
import type { Line } from "../book/allocation";
import type { Override } from "../book/desk-tables";
import { placeOfRule } from "../book/explain-quote";
import { oncePer } from "../book/remember";
import type { Holdings } from "../book/types";
import { type Account, agreementOf, type ValuedBook } from "../book/valuation";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { formatQuantity } from "../tables/wording";
import type { LineBound } from "./parts";
import type { Rule } from "./rule";

interface Matched extends Override {
  readonly positions: ReadonlySet<number>;
}

const matchedOverrides = oncePer(({ book: { overrides = [], positions } }: ValuedBook): readonly Matched[] => {
  const byAsset = groupBy(overrides.length ? positions.keys() : [], (p) => nameKey(positions[p].assetId));
  return overrides.map((override) => {
    const ofAsset = override.assetId ? (byAsset.get(nameKey(override.assetId)) ?? []) : [...positions.keys()];
    const atCustodian = (p: number): boolean => nameKey(positions[p].custodian) === nameKey(override.custodian);
    return { ...override, positions: new Set(override.custodian ? ofAsset.filter(atCustodian) : ofAsset) };
  });
});

const overridesOn = (valued: ValuedBook, { index, side }: Account): Matched[] =>
  matchedOverrides(valued).filter(
    (override) => (override.agreement ?? agreementOf(index)) === agreementOf(index) && (override.side ?? side) === side,
  );

function isMet({ rule, quantity }: Override, { before, after }: Pick<Line, "before" | "after">): boolean {
  if (rule === "Keep") return after === before;
  if (rule === "No More") return after <= before;
  if (rule === "At Least") return after >= quantity!;
  return after === (rule === "Never" ? 0 : quantity);
}

function nameOf(override: Override): string {
  const quantity = override.quantity === null ? "" : ` ${formatQuantity(override.quantity)}`;
  return `the override "${override.rule}${quantity}" at ${placeOfRule(override)}`;
}

function boundOf(override: Matched): LineBound<"override"> {
  const { positions, place } = override;
  const quantity = override.quantity ?? 0;
  const ranges = {
    Keep: { least: "today", most: "today" },
    "No More": { most: "today" },
    Never: { most: 0 },
    "At Least": { least: quantity },
    Exactly: { least: quantity, most: quantity },
  } as const;
  return { code: "override", cause: nameOf(override), place, positions, ...ranges[override.rule] };
}

/** The account's lines that do not keep an override, where it ends with `holdings`. */
function unmet(valued: ValuedBook, account: Account, holdings: Holdings): { override: Override; position: number }[] {
  const today = valued.today[account.index];
  return overridesOn(valued, account).flatMap((override) => {
    // An override with a quantity can also be broken by a line that holds nothing.
    const positions = override.quantity ? override.positions : new Set([...today.keys(), ...holdings.keys()]);
    return [...positions]
      .filter((p) => override.positions.has(p))
      .filter((p) => !isMet(override, { before: today.get(p) ?? 0, after: holdings.get(p) ?? 0 }))
      .map((position) => ({ override, position }));
  });
}

export const overrides: Rule<"override"> = {
  breaches: { override: { rule: 9, label: "An override is not kept" } },

  check: ({ valued, allocation, accounts }) =>
    accounts
      .filter(({ frozen }) => !frozen)
      .flatMap((account) =>
        unmet(valued, account, allocation[account.index]).map(({ override, position }) => ({
          code: "override",
          account: account.index,
          position,
          message: `${account.label}, ${valued.book.positions[position].assetId}: it does not keep ${nameOf(override)}.`,
        })),
      ),

  keeps: (valued, line) =>
    overridesOn(valued, valued.accounts[line.account]).some(
      (override) => override.positions.has(line.position) && !isMet(override, { ...line, after: 0 }),
    ),

  parts: (valued) => ({ bounds: (account) => (account.frozen ? [] : overridesOn(valued, account).map(boundOf)) }),

  problems: (valued) =>
    valued.accounts
      .filter(({ frozen }) => frozen)
      .flatMap((account) =>
        unmet(valued, account, valued.today[account.index]).map(({ override }) => ({
          ...override.place,
          severity: "warning",
          message: `${account.label} is not optimised, so this override does not change what it holds. State its requirement for the override to apply.`,
        })),
      ),
};

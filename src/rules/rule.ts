/** What a rule's file and a cost term's file each give. CONTRIBUTING.md walks through one. */
import type { Line } from "../book/allocation";
import type { Quote } from "../book/eligibility";
import type { Allocation, Position } from "../book/types";
import type { Account, ValuedBook } from "../book/valuation";
import type { Exact } from "../margin/exact";
import type { Problem } from "../tables/problem";
import type { Parts } from "./parts";

/** A line that holds something afterwards, in exact arithmetic. */
export interface CheckedHolding {
  readonly index: number;
  readonly position: Position;
  readonly quote: Quote;
  /** Collateral value. */
  readonly value: Exact;
  /** The amount that carry is charged on. */
  readonly basis: Exact;
}

export interface CheckedAccount extends Account {
  /** Every line held before or after, and those among them that change. */
  readonly lines: readonly Line[];
  readonly tickets: readonly Line[];
  readonly holdings: readonly CheckedHolding[];
  readonly covered: Exact;
}

/** An allocation as the exact check sees it. Nothing here comes from the model that the search uses. */
export interface CheckedAllocation {
  readonly valued: ValuedBook;
  readonly allocation: Allocation;
  readonly accounts: readonly CheckedAccount[];
  /** Whether some rule keeps this line from being recalled in full. */
  readonly isKept: (line: Line) => boolean;
}

export interface RuleBreach<Code> {
  readonly code: Code;
  readonly account?: number;
  /** For a rule over several accounts together: all of them. */
  readonly accounts?: readonly number[];
  readonly position?: number;
  readonly message: string;
}

export interface Rule<Code extends string> {
  /** Each way to break it, with the rule's number in the manual. */
  readonly breaches: Readonly<Record<Code, { readonly rule: number; readonly label: string }>>;
  /** The exact check: in decimals, and straight from the book. */
  readonly check: (checked: CheckedAllocation) => readonly RuleBreach<NoInfer<Code>>[];
  /** Its share of the model. */
  readonly parts: (valued: ValuedBook) => Parts<NoInfer<Code>>;
  /** For the exact check: whether it keeps this line from being recalled in full. */
  readonly keeps?: (valued: ValuedBook, line: Line) => boolean;
  /** What it has to say of a book before any search. */
  readonly problems?: (valued: ValuedBook) => readonly Problem[];
}

export interface CostRule<Key extends string> {
  readonly key: Key;
  readonly label: string;
  /** The part of a saving that it belongs to. */
  readonly part: "carry" | "oneOff" | "notional";
  /** One account's share of it, before its weight, in exact arithmetic. */
  readonly exact: (account: CheckedAccount, checked: CheckedAllocation) => Exact;
  /** Its share of the model, with its weight applied. */
  readonly parts: (valued: ValuedBook, weight: number) => Parts<never>;
}

/** The breaches of a rule that judges each line alone. `judge` gives the code and the words for a line at fault. */
export function lineBreaches<Code>(
  { valued, accounts }: CheckedAllocation,
  among: "lines" | "tickets",
  judge: (line: Line, account: CheckedAccount) => readonly [Code, string] | false,
): RuleBreach<Code>[] {
  return accounts.flatMap((account) =>
    account[among].flatMap((line) => {
      const fault = judge(line, account);
      if (!fault) return [];
      const message = `${account.label}, ${valued.book.positions[line.position].assetId}: ${fault[1]}`;
      return { code: fault[0], account: account.index, position: line.position, message };
    }),
  );
}

/**
 * Under the scope Calls Only, an account below its target only pledges, one above it only recalls, and one at it
 * stays. An account that breaks another rule today, or holds an over-used position, is free.
 */
import { HALF_CENT } from "../book/money";
import { oncePer } from "../book/remember";
import type { Account, ValuedBook } from "../book/valuation";
import { lineBreaches, type Rule, type RuleBreach } from "./rule";

type Allowed = "pledges" | "recalls" | "nothing" | "nothing more";

const WORDS: Readonly<Record<Allowed, string>> = {
  pledges: "the account has a call, so it only pledges",
  recalls: "the account is above its target, so it only recalls",
  nothing: "the account is at its target, so it stays as it is",
  "nothing more": "the account's call was met today, so it stays as it is",
};

/** `breachesToday` gives what today's allocation breaks of the other rules, cover aside. */
export function callsOnly(breachesToday: (valued: ValuedBook) => readonly RuleBreach<string>[]): Rule<"calls-only"> {
  const freeAccounts = oncePer((valued: ValuedBook): ReadonlySet<number> => {
    const holdersOf = (position: number): number[] => valued.today.flatMap((held, a) => (held.has(position) ? a : []));
    return new Set(
      breachesToday(valued).flatMap(
        ({ account, accounts, position }) => accounts ?? account ?? (position === undefined ? [] : holdersOf(position)),
      ),
    );
  });

  /** Null where the account may do anything. */
  function allowedFor(valued: ValuedBook, account: Account): Allowed | null {
    const { index, frozen, exactTarget, held, heldAtCall } = account;
    if (valued.book.settings.scope !== "Calls Only" || frozen || freeAccounts(valued).has(index)) return null;
    const call = exactTarget.minus(held);
    if (call.gt(HALF_CENT)) return "pledges";
    if (call.gte(-HALF_CENT)) return "nothing";
    // Whole lots overshoot a call. Recalling that surplus in a second run would be a substitution in two steps.
    return exactTarget.minus(heldAtCall).gt(HALF_CENT) ? "nothing more" : "recalls";
  }

  return {
    breaches: { "calls-only": { rule: 10, label: "A movement is not needed for a call or a return" } },

    check: (checked) =>
      lineBreaches<"calls-only">(checked, "tickets", ({ before, after }, account) => {
        const allowed = allowedFor(checked.valued, account);
        if (allowed === null || allowed === (after > before ? "pledges" : "recalls")) return false;
        return ["calls-only", `the scope is Calls Only, and ${WORDS[allowed]}.`];
      }),

    parts: (valued) => ({
      bounds(account) {
        const allowed = allowedFor(valued, account);
        const least = allowed === "recalls" ? undefined : "today";
        const most = allowed === "pledges" ? undefined : "today";
        return allowed ? [{ code: "calls-only", cause: "the scope Calls Only", least, most }] : [];
      },
    }),
  };
}

/** Each changed line is a ticket, and every Max Tickets holds: each agreement's, and the run's. */
import { accountsOf } from "../book/valuation";
import { countOf } from "../tables/wording";
import type { CheckedAccount, Rule, RuleBreach } from "./rule";

function overCap(
  who: string,
  among: readonly CheckedAccount[],
  cap: number | null,
  account?: number,
): RuleBreach<"tickets">[] {
  const tickets = among.reduce((sum, { tickets }) => sum + tickets.length, 0);
  if (cap === null || tickets <= cap) return [];
  return [
    { code: "tickets", account, message: `${who} has ${countOf(tickets, "ticket")}, and its Max Tickets is ${cap}.` },
  ];
}

export const ticketCaps: Rule<"tickets"> = {
  breaches: { tickets: { rule: 6, label: "There are more tickets than allowed" } },

  check: ({ valued: { book }, accounts }) => [
    ...book.agreements.flatMap(({ name, maxTickets }, agreement) => {
      const [vm, im] = accountsOf(agreement);
      return overCap(name, [accounts[vm], accounts[im]], maxTickets, vm);
    }),
    ...overCap("The run", accounts, book.settings.maxTickets),
  ],

  parts: ({ book }) => ({
    ticketCaps: {
      code: "tickets",
      run: book.settings.maxTickets ?? Infinity,
      agreements: book.agreements.map(({ maxTickets }) => maxTickets ?? Infinity),
      cause: (scope, cap) => `the ${scope}'s Max Tickets of ${cap}`,
    },
  }),
};

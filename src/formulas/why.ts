/** What WHY says of an asset in an account: the winning rule, the conditions behind it, and what bars it today. */
import { quotersOf } from "../book/eligibility";
import { explainQuote, placeOfRule } from "../book/explain-quote";
import { ratingUnder } from "../book/haircut-rules";
import { ratingLabel } from "../book/ratings";
import { oncePer } from "../book/remember";
import type { Book, HaircutRule, ListCondition, MaturityEdge, Position } from "../book/types";
import type { Account, ValuedBook } from "../book/valuation";
import { ceilingsOn } from "../report/eligibility";
import { formatQuantity, listOf } from "../tables/wording";

/** The book's quotes with the further conditions of its haircut rules left out, to find the rule that nearly matched. */
const unconditionalQuoters = oncePer((book: Book) => {
  const accepting = book.haircuts.filter(({ haircut }) => haircut !== "Ineligible");
  const bare = { conditions: undefined, counterparty: undefined, originalFrom: undefined, originalTo: undefined };
  return quotersOf({ ...book, haircuts: accepting.map((rule) => ({ ...rule, ...bare })) });
});

function listed(column: string, { values, not }: ListCondition, text = ""): string {
  return `${column} ${not ? "not " : ""}${listOf(values).replace(/ and (?!.* and )/, " or ")} (here ${text || "blank"})`;
}

function conditionsOf(rule: HaircutRule, { agreement }: Account, { groups, issueDate, maturity }: Position): string[] {
  const { conditions = [], counterparty, originalFrom: from, originalTo: to } = rule;
  const edge = (end: MaturityEdge | undefined, inclusive: string, exclusive: string): string[] =>
    end ? [`${end.inclusive ? inclusive : exclusive} ${end.years}`] : [];
  const band = [...edge(from, "at least", "over"), ...edge(to, "at most", "under")].join(" and ");
  const term = issueDate && maturity ? `${issueDate} to ${maturity}` : "no Issue Date or no Maturity";
  return [
    ...conditions.map((condition) => listed(condition.column, condition, groups[condition.column])),
    ...(counterparty ? [listed("Counterparty", counterparty, agreement.counterparty)] : []),
    ...(band ? [`an original maturity of ${band} years (here ${term})`] : []),
  ];
}

function aboutConditions(book: Book, account: Account, p: number): string | false {
  const quote = account.quote(p);
  if (quote.rule) {
    const decides = quote.eligible || quote.refusal === "rule";
    const met = decides ? conditionsOf(quote.rule, account, book.positions[p]) : [];
    return met.length > 0 && `That rule is for ${met.join("; ")}.`;
  }
  const nearest = unconditionalQuoters(book)(account.agreement, account.side).ruleFor(p);
  const rule = nearest && book.haircuts.find(({ place }) => place === nearest.place);
  if (!rule) return false;
  return `The rule at ${placeOfRule(rule)} asks for ${conditionsOf(rule, account, book.positions[p]).join("; ")}.`;
}

function aboutRating({ agreement }: Account, position: Position): string | false {
  const rating = ratingUnder(agreement, position);
  if (rating === null || rating === position.rating) return false;
  return `By the agreement's Rating Rule, ${agreement.ratingRule}, it counts as ${ratingLabel(rating)}.`;
}

function aboutBar(valued: ValuedBook, account: Account, p: number): string | false {
  const { most, ceiling } = ceilingsOn(valued, account)(p);
  if (!ceiling || !account.quote(p).eligible) return false;
  return most > (valued.today[account.index].get(p) ?? 0)
    ? `The account may hold at most ${formatQuantity(most)}, because of ${ceiling.cause}.`
    : `None can be pledged today, because of ${ceiling.cause}.`;
}

export function explainAsset(account: Account, position: number, valued: ValuedBook): string {
  return [
    explainQuote(account, position),
    aboutConditions(valued.book, account, position),
    aboutRating(account, valued.book.positions[position]),
    aboutBar(valued, account, position),
  ]
    .filter(Boolean)
    .join(" ");
}

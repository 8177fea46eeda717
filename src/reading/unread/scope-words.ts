/** Which words in an unread column may say that a row is not ours or not live. */
import { headerWords } from "../../tables/finding/headers";
import { looksNumeric } from "../../tables/values/number-types";
import { isCurrencyCode } from "../../tables/values/numbers";
import type { UnreadColumn } from "./columns";
import { anyWord, isUnfamiliar, REMARK } from "./headers";

const NOT_OURS = anyWord(
  "receiv\\w*|rec(?:ei)?vd|rcvd?|recv|erhalten|reçue?s?|ricevut\\w|recibid\\w|ontvangen|recevoir|cobrar|^receipts?$|^demand$|^excess$|collect(?:ed)?|incoming|inbound|borrow(?:ed)?|taken|taker|they|theirs?|to us|(?:our|my) favou?r|(?:from|by) (?:counterparty|cpty|client)|(?:counterparty|cpty) (?:posts?|posted|pays|owes|delivers)|secured party|pledgee|^(?:client|customer|third party)(?: assets?| owned)?$",
);
const NOT_LIVE = anyWord(
  "cancel\\w*|canc|cxl\\w*|fail(?:ed)?|reject\\w*|void\\w*|revers(?:ed|al)|deleted|terminated|expired|inactive|superseded|withdrawn|pending|unsettled|not settled|in transit|instructed|proposed|draft|returned|^return$|project(?:ed|ion)|forecast|recalled|released|sold|on loan|lent|blocked|frozen",
);
/** These turn an ordinary word into its opposite: "not agreed". */
const NEGATED = anyWord("not|no|non|un\\w+ed");
/** The words of a row that is ours and live. */
const ORDINARY = anyWord(
  "post(?:ed)?|pledg(?:ed?|or)|deliver(?:ed|y)?|given?|giver|pay|paid|payable|owe|out|outgoing|outbound|sent|ours?|own(?:ed)?|us|we|settled|active|live|open|current|confirmed|agreed|approved|accepted|matched|complete[d]?|done|final|valid|ok|in force|effective|signed|executed|booked|issued",
);
const ORDINARY_HOLDING = anyWord("held|long|l|available|free|unencumbered|unpledged|unrestricted|encumbered|eligible");
/** The header of a direction or a status. */
const SCOPE_HEADER = anyWord(
  "direction|dir|role|capacity|debtor|due from|favou?r of|beneficiary|status|stat|(?<!one |two )way|richtung|sens|sentido|statut|estado|flow|ownership|lifecycle|payer|poster|giver|pledgor|(?:posted|pledged|held|owed|paid) (?:by|to)|in out|long short|pay rec\\w*|p r|dr cr",
);
/** A cell that shows its column to be a direction or a status, whatever the header. */
const SCOPE_CELL = /\b(?:posted|pledged|pledgor|delivered|given|giver|payable|settled)\b|^(?:pay|paid|deliver)$/;
/** A remark that strikes out its row, as "Trade cancelled 17/12" does, and "Replaces cancelled trade" does not. */
const STRIKES_OUT =
  /^(?:(?:trade|line|row|was) )?(?:cancell?ed|void(?:ed)?|rejected|duplicate)\b|\bdo not (?:use|count)\b/i;
/** The header of a Yes or No where No means that the row does not count. */
const COUNTS_HEADER =
  /^(?:is )?(?:settled|active|live|current|valid|posted|ours|in force|included?|enabled)(?: flag)?$/;
const YES = /^(?:y|yes|true|x|1)$/;
const NO = /^(?:n|no|false|0)$/;

const US = /^(?:us|we|ours?|ourselves|self|own|house|firm)$/;
const THEM = /^(?:them|counterparty|cpty|ctpy|cp|other(?: party)?)$/;
/** Headers of the party that gets the collateral, and of the party that gives it. */
const TAKER_HEADER =
  /\bto$|favou?r|receiv|recipient|benefici|creditor|payee|taker|pledgee|secured|call(?:er|ed by|ing)|holder|held by|exposed/;
const GIVER_HEADER = /\b(?:from|by)$|payer|paying|debtor|obligor|giver|pledgor|poster|posting|provider/;

/** A column with more different texts than this is no direction or status. */
export const MOST_VALUES = 12;
/** Under a header that says nothing, a direction or a status is suspected only in a column of this few. */
const MOST_UNFAMILIAR_VALUES = 3;

/** What a table's rows are, as far as that changes what a word means. */
export interface RowKind {
  /** The table lists holdings, where "Held" means ours and one position may come as lots. */
  readonly isHoldings?: true;
  /** Each row is collateral or a call, which could as well go the other way. */
  readonly hasDirection?: true;
  /** Its rows need little describing, so words that we do not know may well be a direction or a status. */
  readonly isNarrow?: true;
  readonly isCounterparty?: (name: string) => boolean;
}

export const saysOutOfScope = (words: string): boolean => NOT_OURS.test(words) || NOT_LIVE.test(words);

const isSign = (text: string): boolean => /^(?:[+-]1?|1)$/.test(text);
const wordCount = (words: string): number => words.split(" ").length;

/** For a Yes or No under a header such as "Cancelled" or "Active". Undefined for any other cell. */
function doubtOfFlag(header: string, words: string, { isHoldings }: RowKind): boolean | undefined {
  if (!YES.test(words) && !NO.test(words)) return undefined;
  if (saysOutOfScope(header) || (isHoldings && /^(?:is )?restricted\b/.test(header))) return YES.test(words);
  if (!COUNTS_HEADER.test(header)) return undefined;
  return NO.test(words) && !(isHoldings && header.includes("posted"));
}

/** For a cell that names a party: "Us" is ordinary under "Due From", and not under "Due To". Otherwise undefined. */
function doubtOfParty(column: UnreadColumn, text: string, { isCounterparty }: RowKind): boolean | undefined {
  const [header, words] = [column.words, headerWords(text)];
  const [isUs, isThem] = [US.test(words), THEM.test(words) || Boolean(isCounterparty?.(text))];
  if (TAKER_HEADER.test(header)) {
    // One name in every row is that of the only counterparty.
    const isOnlyName = column.distinct.length === 1 && !saysOutOfScope(words) && !YES.test(words);
    return isUs || (isThem || isOnlyName ? false : undefined);
  }
  const isOfGiver =
    (GIVER_HEADER.test(header) && SCOPE_HEADER.test(header)) || /perspective|point of view/.test(header);
  return isOfGiver && (isUs || isThem) ? isThem : undefined;
}

/** Whether the column sorts rows into a few sets by a word each, and nothing in it says by what. */
function sortsByUnknownWords({ words, distinct }: UnreadColumn, { isNarrow }: RowKind): boolean {
  const isWord = (text: string): boolean => !/\d/.test(text) && wordCount(text) <= 2 && !isCurrencyCode(text);
  if (distinct.length < 2 || distinct.length > MOST_UNFAMILIAR_VALUES || !distinct.every(isWord)) return false;
  return (isNarrow && isUnfamiliar(words)) || distinct.some((text) => SCOPE_CELL.test(headerWords(text)));
}

/**
 * Whether this cell of the column gives cause to ask. `tellsApart` says whether it stands in a row that differs in
 * this column from another row about the same thing.
 */
export function isDoubtful(column: UnreadColumn, text: string, kind: RowKind, tellsApart: () => boolean): boolean {
  const [header, { isHoldings, hasDirection }] = [column.words, kind];
  if (hasDirection && column.distinct.every(isSign)) return text.startsWith("-");
  if (hasDirection && REMARK.test(header) && STRIKES_OUT.test(text)) return true;
  // A name or a reference, as most cells of a wide table are.
  if (text.length > 1 && /\d/.test(text) && !SCOPE_HEADER.test(header)) return false;
  const words = headerWords(text);
  const settled = doubtOfFlag(header, words, kind) ?? (hasDirection && doubtOfParty(column, text, kind));
  if (settled !== undefined) return settled;

  const isAboutScope = SCOPE_HEADER.test(header) || (!isHoldings && header === "state");
  // In a remark or a name, "received" is only one word among others.
  const isFreeText = REMARK.test(header) || /name|party|cpty/.test(header);
  const mostWords = isAboutScope ? Infinity : isFreeText ? 1 : 3;
  if (wordCount(words) <= mostWords && saysOutOfScope(words) && words !== "receivables")
    return isAboutScope || !isHoldings || wordCount(words) <= 2;
  if (isHoldings && ORDINARY_HOLDING.test(words)) return false;
  if (ORDINARY.test(words) && !NEGATED.test(words)) return false;

  // The word is unknown, so the column decides.
  if (isAboutScope) return !looksNumeric(text) || !header.includes("flow");
  if (isHoldings || REMARK.test(header) || /\d/.test(text) || column.distinct.length > MOST_VALUES) return false;
  if (hasDirection && sortsByUnknownWords(column, kind)) return true;
  return /^(?:(?:collateral |margin )?(?:in|held)|hold|rec|r|h)$/.test(words) || tellsApart();
}

/** Whether the column only says that rows are in force, or is one that `inScope` asks about row by row. */
export const isStatusColumn = ({ words, distinct }: UnreadColumn): boolean =>
  /^(?:(?:rule|limit|record) )?(?:status|state)$|^(?:is )?(?:active|live|in force|enabled)$/.test(words) &&
  !distinct.some(looksNumeric);

/** Whether the cell says that we are the party that pays. */
export const saysWePay = (text: string): boolean =>
  /^(?:we )?(?:pay(?:able)?|post|deliver|owe|pledge)$/.test(headerWords(text));

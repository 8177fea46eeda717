/** What the header of an unread column says about it. Each pattern is tested on the header's `headerWords`. */

/** Matches any of these whole words, which are separated by `|`. */
export const anyWord = (words: string): RegExp => new RegExp(`\\b(?:${words})\\b`);

/** A remark, a reference, or a record of who entered a row and when. */
export const REMARK =
  /\b(?:comments?|remarks?|notes?|memo|descr?(?:iption)?|narrative|rationale|reason|explanation|details?|ref|reference|source|citation|clause|para(?:graph)?|section|annex|article|document|link|url|version|author|review\w*|approv\w+|updated?|observations?|owner|contact|audit\w*|modified|changed|created|added|amended|agreed|entered|checked|signed|timestamp|seq(?:uence)?)\b|\bby$|^(?:(?:rule|row|line|item|limit|record) ?)?(?:id|no|nr|number|name|label|title|)$/;

/** Something about another matter than the row itself, as "Rating Status" is. */
export const OTHER_MATTER = anyWord(
  "rating|price|pricing|tax|listing|review|coupon|outlook|watch|index|issuer|lei|kyc",
);

/** A figure about a security that does not scale its value. */
export const STATISTIC =
  /coupon|cpn|yield|yld|ytm|ytw|\brate\b|dur|convex|\bwa[lcm]\b|life|spread|oas|dv01|pv01|bpv|beta|delta|weight|wgt|%|pct|percent|share of|haircut|\bhc\b|margin|risk|score|year|yrs|term|tenor|age|freq|level|tier|days|accr|cost|fee|bps|return|change|chg|gain|loss|price|\bpx\b|\bfx\b|exch|\blot\b|conversion|rsf|lcr|ltv|cover|vol/;

/** The starts of words that files have for things which change no figure, or which have checks of their own. */
const FAMILIAR = new RegExp(
  [
    // Who and where
    "account|acct|agent|analyst|bank|branch|broker|book|business|channel|city|clear|client|csd|counterp|country|cpty|ctry|custod|dealer|depart|depo|desk|division|domicile|entity|fund|group|jurisd|law|legal|locat|manager|market|mkt|name|office|operator|party|platform|portf|region|strateg|system|team|trader|user|venue",
    // What
    "agreement|alloc|asset|categ|ccy|class|code|collat|contract|csa|curr|cusip|form|industr|instr|isda|isin|issu|kind|margin|master|method|model|number|product|purpose|reconcil|regime|regul|rehyp|reuse|sched|sec|sedol|seg|substitut|ticker|triparty|type",
    // How much
    "adv|amount|amt|aum|avail|balance|call|count|disput|elig|encumb|expos|face|free|gross|held|income|interest|limit|lot|min|max|mtm|mv|nav|net|nominal|notional|orig|par|pend|pledg|pnl|posit|post|prev|prior|qty|quant|settl|share|size|total|trade|unit|unreal|val",
  ]
    .map((stems) => `\\b(?:${stems})`)
    .join("|"),
);

/** No word of the header says what the column is for, as in another language or a system's own code. */
export const isUnfamiliar = (words: string): boolean =>
  ![FAMILIAR, REMARK, OTHER_MATTER, STATISTIC].some((known) => known.test(words));

export type DecimalMark = "point" | "comma";

/** A number as somebody wrote it. `1,234` has a value under each decimal mark; `1,234.5` under one alone. */
export interface WrittenNumber {
  readonly point: number | null;
  readonly comma: number | null;
  readonly unit: "percent" | "bps" | null;
  /** It is in full already, as `5m` is, so a header's multiplier does not apply. */
  readonly scaled: boolean;
  /** A code such as `EUR`, a symbol such as `€`, or "". */
  readonly currency: string;
}

/** Powers of ten. */
export const MULTIPLIERS: ReadonlyMap<string, number> = new Map([
  ...["k", "thousand", "thousands"].map((word) => [word, 3] as const),
  ...["m", "mm", "mn", "mio", "mln", "mil", "million", "millions"].map((word) => [word, 6] as const),
  ...["b", "bn", "bln", "mrd", "billion", "billions"].map((word) => [word, 9] as const),
]);

let currencyCodes: ReadonlySet<string> | undefined;

/** Whether this is an ISO 4217 code, in upper case, or the offshore yuan. */
export function isCurrencyCode(text: string): boolean {
  currencyCodes ??= new Set([...Intl.supportedValuesOf("currency"), "CNH"]);
  return currencyCodes.has(text);
}

const SIGNS = new Map([
  ["$", /D$|MXN|BRL|CLP|COP|ARS/],
  ["US$", /USD/],
  ["€", /EUR/],
  ["£", /GBP/],
  ["¥", /JPY|CN[YH]/],
]);

/** Whether an amount marked with this code or sign can be in that currency. A sign that we do not know can be any. */
export function markFits(mark: string, currency: string): boolean {
  return isCurrencyCode(mark) ? mark === currency : (SIGNS.get(mark)?.test(currency) ?? true);
}

export const signIn = (text: string): string => SYMBOL.exec(text)?.[0] ?? "";

/** The commonest forms, `1234` and `12.34`, which are read without the full parser. */
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const POINT_MAY_GROUP = /^-?[1-9]\d{0,2}\.\d{3}$/;
const SYMBOL = /(?:US|CA?|AU?|HK|NZ|SG?|R)?\$|[€£¥₹₩]/;
const PARTS = /^([^\d.,]*)([.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?:e([+-]?\d{1,3}))?(\D*)$/i;

/** Thousands come in threes, or as in India's 12,34,567. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};

/** `value × 10^power`, by moving the decimal point, so that 2.5% is exactly 0.025. */
export function shift(value: number, power: number): number {
  if (power === 0 || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

interface Affixes extends Pick<WrittenNumber, "unit" | "currency"> {
  readonly negative: boolean;
  readonly power: number;
}

/** Reads what stands before and after the digits. Null where any of it is not understood. */
function readAffixes(before: string, after: string): Affixes | null {
  const around = `${before} ${after}`;
  const bracketed = before.includes("(") && after.includes(")");
  const signs = (around.match(/[+-]/g) ?? []).length + Number(bracketed);
  const symbol = signIn(around);
  const wordsOf = (text: string): string[] => text.replace(SYMBOL, " ").match(/%|[^\s%+-]+/g) ?? [];
  const leading = wordsOf(bracketed ? before.replace("(", " ") : before);
  const trailing = wordsOf(bracketed ? after.replace(")", " ") : after);
  let [unit, currency, power]: [Affixes["unit"], string, number] = [null, symbol, 0];
  for (const [index, word] of [...leading, ...trailing].entries()) {
    const [lower, measurable] = [word.toLowerCase(), index >= leading.length && !unit && !power];
    if (measurable && MULTIPLIERS.has(lower)) power = MULTIPLIERS.get(lower)!;
    else if (measurable && /^(%|pct|percent)$/.test(lower)) unit = "percent";
    else if (measurable && /^bps?$/.test(lower)) unit = "bps";
    else if (currency === symbol && isCurrencyCode(word.toUpperCase())) currency = word.toUpperCase();
    else return null;
  }
  if (signs > 1 || (unit && currency)) return null;
  return { negative: bracketed || around.includes("-"), power, unit, currency };
}

/** Reads `1,234.50`, `1.234,50`, `1 234`, `(500)`, `500-`, `$1,000`, `5m`, `2%` and `25 bps`. Null for anything else. */
export function parseNumber(text: string): WrittenNumber | null {
  if (text.length > 64) return null;
  if (PLAIN.test(text)) {
    const point = Number(text) + 0;
    const comma = !text.includes(".") ? point : POINT_MAY_GROUP.test(text) ? Number(text.replace(".", "")) : null;
    return { point, comma, unit: null, scaled: false, currency: "" };
  }
  const parts = PARTS.exec(text.normalize("NFKC").replace(/[−–‑]/g, "-").replace(/’/g, "'"));
  const affixes = parts && readAffixes(parts[1], parts[4]);
  if (!parts || !affixes) return null;
  const valueUnder = (mark: DecimalMark): number | null => {
    const groups = GROUPED[mark].exec(parts[2]);
    // Scientific notation has no thousands.
    if (!groups || (parts[3] && groups[2])) return null;
    const digits = `${groups[1].replace(/\D/g, "")}.${groups[3] ?? ""}`;
    const size = Number(`0${digits}e${Number(parts[3] ?? 0) + affixes.power}`);
    return affixes.negative && size !== 0 ? -size : size;
  };
  const [point, comma] = [valueUnder("point"), valueUnder("comma")];
  if (point === null && comma === null) return null;
  return { point, comma, unit: affixes.unit, scaled: affixes.power !== 0, currency: affixes.currency };
}

/** The decimal mark that this number proves, where it can be read in one way only. */
export function markProvenBy({ point, comma }: WrittenNumber): DecimalMark | null {
  return comma === null ? "point" : point === null ? "comma" : null;
}

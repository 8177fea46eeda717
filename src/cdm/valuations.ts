/** What a file's percentages mean. */
import { Exact } from "../margin/exact";
import { formatPercent, listOf } from "../tables/wording";
import type { Valuation } from "./rows";
import type { Field } from "./field";
import type { FileNotes } from "./notes";

export const REFUSED: Valuation = { haircut: 1 };

/** Null where a figure makes no sense when it is read this way. */
type Reading = (figure: number) => Valuation | null;

const percent = (figure: number): Exact => new Exact(figure).div(100);

const asValuation: Reading = (figure) =>
  figure > 100 ? null : { haircut: new Exact(1).minus(figure <= 1 ? figure : percent(figure)).toNumber() };

const asMargin: Reading = (figure) => {
  const margin = figure >= 100 ? percent(figure).toNumber() : figure;
  if (margin === 1) return { haircut: 0 };
  return margin > 1 && margin <= 2 ? { haircut: 1 - 1 / margin, margin } : null;
};

/** The model has 0.02 for 2%. A figure of 1 could be all or 1%. */
const asHaircut: Reading = (figure) =>
  figure === 1 || figure >= 100 ? null : { haircut: figure < 1 ? figure : percent(figure).toNumber() };

const isPar = (figure: number): boolean => figure === 1 || figure === 100;
const within = (figure: number, least: number, most: number): boolean =>
  (figure >= least && figure <= most) || (figure >= least * 100 && figure <= most * 100);
const looksLikeValuation = (figure: number): boolean => figure === 0 || within(figure, 0.5, 1);
const looksLikeMargin = (figure: number): boolean => within(figure, 1, 1.5);

const READINGS = {
  valuation: { read: asValuation, label: "A valuation: 98 or 0.98 counts an asset at 98% of its value" },
  margin: { read: asMargin, label: "A margin: 1.02 or 102 asks for 102 of collateral against 100" },
  haircut: { read: asHaircut, label: "A haircut: 2 or 0.02 takes 2% off" },
  mixed: {
    read: (figure: number) => (looksLikeValuation(figure) ? asValuation : asMargin)(figure),
    label: "Each by its size: 98 is a valuation, and 1.02 a margin",
  },
} satisfies Record<string, { read: Reading; label: string }>;

export const MARGIN_READINGS = Object.keys(READINGS);

/** Settles what `marginPercentage` means in one file. Null where the user must say. */
export function marginReading(figures: readonly number[], notes: FileNotes): Reading | null {
  const telling = [...new Set(figures)].filter((figure) => !isPar(figure));
  if (telling.length === 0) return asValuation;
  const shown = listOf(telling.map(String));
  // Beside 98, a 1 is more likely 1% of something than 100%.
  const hasBothScales = figures.includes(1) && telling.some((figure) => figure > 2);
  const clear = telling.every(looksLikeValuation) ? "valuation" : telling.every(looksLikeMargin) ? "margin" : null;
  const labels = Object.fromEntries(Object.entries(READINGS).map(([key, { label }]) => [key, label]));
  const settled = hasBothScales ? null : clear;
  const answer =
    settled ?? notes.ask("marginPercentage", `What does its margin percentage mean? It has ${shown}.`, labels, null);
  if (answer === null) return null;
  const { read, label } = READINGS[answer as keyof typeof READINGS];
  const why = settled ? `No other reading fits its figures, ${shown}.` : "That is your answer.";
  notes.add("Taken", "Margin percentage", `${label}. ${why}`);
  return read;
}

export interface Treatment {
  /** Undefined where the file states none, and null where what it states cannot be read. */
  readonly valuation: Valuation | null | undefined;
  readonly fxHaircut: number;
}

/** Haircuts add up. A margin's is no exact decimal, so a sum with one is rounded up. */
export function withHaircut(valuation: Valuation, further: number): Valuation {
  if (further === 0) return valuation;
  return { haircut: new Exact(valuation.haircut).plus(further).toDecimalPlaces(8, Exact.ROUND_UP).toNumber() };
}

export function readTreatment(field: Field, readMargin: Reading): Treatment {
  const figure = (key: string, read: Reading): Valuation | null | undefined => {
    const stated = field.get(key).number();
    return stated === undefined ? undefined : read(stated);
  };
  const margin = figure("marginPercentage", readMargin);
  const [haircut, additional, fx] = ["haircut", "additionalHaircut", "fxHaircut"].map((name) =>
    figure(`${name}Percentage`, asHaircut),
  );
  const unreadable = field.children().length > 0 && field.unread().length > 0;
  if (unreadable || [margin, haircut, additional, fx].includes(null)) return { valuation: null, fxHaircut: 0 };
  field.skip();
  const stated = [margin, haircut, additional].filter((part) => !!part);
  const valuation = stated.length ? stated.reduce((sum, part) => withHaircut(sum, part.haircut)) : undefined;
  return { valuation, fxHaircut: fx?.haircut ?? 0 };
}

export const describeValuation = ({ haircut, margin }: Valuation): string =>
  margin ? `a margin of ${formatPercent(margin)}` : `a haircut of ${formatPercent(haircut)}`;

import { cellError, cellNumber, cellText, formatKind, isBlank, quoted } from "./values/cells";
import { dateFromSerial } from "./values/dates";
import { shift } from "./values/numbers";
import { oncePerText } from "./once-per-text";
import type { Place } from "./problem";
import type { ProblemLog } from "./problem-log";
import { isSlipFor } from "./finding/headers";
import { MERGED } from "./finding/sources";
import { type ColumnContext, Fault, UNANSWERED, type ValueType } from "./values/value-type";
import { type Cell, UNCALCULATED } from "./workbook";

/** Cells to be read as one kind of value, and where each of them is. */
interface ColumnCells {
  readonly cells: readonly Cell[];
  readonly name: string;
  readonly placeAt: (index: number) => Place;
  /** The book can do without this cell, so a fault in it is only a warning. */
  readonly isSpare?: (index: number) => boolean;
  /** The other cells are taken as blank, and only help to show how the column is written. */
  readonly isWanted?: (index: number) => boolean;
}

/** This many cells show whether a column repeats itself, as classes do and identifiers do not. */
const SAMPLE = 200;
const hasRepeats = (cells: readonly Cell[]): boolean => new Set(cells).size < cells.length;

const isReadable = (cell: Cell): boolean => !isBlank(cell) && cellError(cell) === null;

const ERROR_VALUE = new Fault("holds an error value.");

function errorMessage(name: string, error: string): string {
  if (error === MERGED) return `${name} is ${MERGED}. Unmerge the cells and give each its own figure.`;
  if (error === UNCALCULATED) {
    return `${name} is a formula that was saved without its result. Open the workbook in Excel and save it again.`;
  }
  return `${name} holds the error value ${error}. Correct the formula, or enter the value itself.`;
}

/** The cell as its owner sees it. */
function shown(cell: Cell, dateSystem: 1900 | 1904): string {
  const [kind, value] = [formatKind(cell), cellNumber(cell) ?? 0];
  if (kind === "percent") return quoted(`${shift(value, 2)}%`);
  return quoted((kind === "date" && dateFromSerial(value, dateSystem)) || cell);
}

/** Each cell's value: null where it is blank, and undefined where it cannot be read, which is reported. */
export function readColumn<T>(
  type: ValueType<T>,
  { cells, name, placeAt, isSpare, isWanted }: ColumnCells,
  context: Omit<ColumnContext, "warn" | "ask">,
  log: ProblemLog,
): (T | null | undefined)[] {
  let current = 0;
  const about = (text: string): string => `${name} ${shown(cells[current], context.dateSystem)} ${text}`;
  let warned = false;
  const warn = (text: string): void => {
    if (!warned) log.warning(placeAt(current), about(text));
    warned = true;
  };
  const ask: ColumnContext["ask"] = (doubt) =>
    log.ask(placeAt(current), { ...doubt, column: name, content: cellText(cells[current]), text: about(doubt.text) });
  const readable = cells.every(isReadable) ? cells : cells.filter(isReadable);
  const read = type.reader(readable, { ...context, warn, ask });
  const valueOf = (cell: Cell): T | null | Fault => (isBlank(cell) ? null : cellError(cell) ? ERROR_VALUE : read(cell));
  const valueOfText = hasRepeats(cells.slice(0, SAMPLE)) ? oncePerText(valueOf) : valueOf;

  return cells.map((cell, index) => {
    if (cell === null || cell === "" || isWanted?.(index) === false) return null;
    current = index;
    const value = typeof cell === "string" ? valueOfText(cell) : valueOf(cell);
    if (!(value instanceof Fault)) return value;
    const message = value === ERROR_VALUE ? errorMessage(name, cellError(cell)!) : about(value.text);
    if (value !== UNANSWERED) log[isSpare?.(index) ? "warning" : "error"](placeAt(index), message);
    return undefined;
  });
}

/**
 * Whether cells under one of our names hold what we mean by it. They do where at least half can be read, or where any
 * is one of the column's fixed words, or nearly. The rest are then slips.
 */
export function holdsItsType(
  type: ValueType<unknown>,
  cells: readonly Cell[],
  context: Omit<ColumnContext, "warn" | "ask">,
): boolean {
  const filled = cells.filter(isReadable);
  const read = type.reader(filled, { ...context, warn: () => {}, ask: () => undefined });
  const misfits = filled.map(read).filter((value) => value instanceof Fault && value !== UNANSWERED);
  const isWord = (cell: Cell): boolean => isSlipFor(cellText(cell), type.choices ?? []);
  return misfits.length <= filled.length / 2 || filled.some(isWord);
}

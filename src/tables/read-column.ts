import { cellError, cellNumber, formatKind, isBlank, quoted } from "./cells";
import { dateFromSerial } from "./dates";
import { shift } from "./numbers";
import type { Place } from "./problem";
import type { ProblemLog } from "./problem-log";
import { MERGED } from "./sources";
import { type ColumnContext, Fault, type ValueType } from "./value-type";
import { type Cell, UNCALCULATED } from "./workbook";

/** Cells to be read as one kind of value, and where each of them is. */
export interface ColumnCells {
  readonly cells: readonly Cell[];
  readonly nameAt: (index: number) => string;
  readonly placeAt: (index: number) => Place;
}

function errorMessage(name: string, error: string): string {
  if (error === MERGED) return `${name} is ${MERGED}. Unmerge the cells and give each row its own figure.`;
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
  { cells, nameAt, placeAt }: ColumnCells,
  context: Omit<ColumnContext, "warn">,
  log: ProblemLog,
): (T | null | undefined)[] {
  let current = 0;
  const about = (text: string): string => `${nameAt(current)} ${shown(cells[current], context.dateSystem)} ${text}`;
  let [warned, asked] = [false, false];
  const warn = (text: string): void => {
    if (!warned) log.warning(placeAt(current), about(text));
    warned = true;
  };
  const blank = cells.map(isBlank);
  const errors = cells.map((cell, index) => (blank[index] ? null : cellError(cell)));
  const readable = cells.filter((_, index) => !blank[index] && errors[index] === null);
  const read = type.reader(readable, { ...context, warn });

  return cells.map((cell, index) => {
    if (blank[index]) return null;
    current = index;
    const error = errors[index];
    const value = error === null ? read(cell) : undefined;
    if (error !== null) log.error(placeAt(index), errorMessage(nameAt(index), error));
    if (!(value instanceof Fault)) return value;
    if (!(value.once && asked)) log.error(placeAt(index), about(value.text));
    asked ||= value.once;
    return undefined;
  });
}

/**
 * Tells a formula's result from what only stands in for one. A program that cannot calculate stores no result, or a
 * placeholder (0, FALSE or empty text), and in that case asks Excel to calculate the file on opening. Programs that did
 * calculate may ask for that too, so the request alone does not make a 0 false.
 */
import { type Cell, UNCALCULATED } from "../../../tables/workbook";
import type { StoredFormula, StoredSheet } from "./read-cells";

type Stored = Cell | undefined;

/** A formula such as `=0%` or `=""`, whose result is plain without calculating. */
const CONSTANT = /^\s*=?\s*(?:[+-]?0+(?:\.0*)?%?|""|FALSE(?:\(\))?)\s*$/i;

function mayBePlaceholder(cell: Stored): boolean {
  return !(typeof cell === "object" && cell !== null && "value" in cell ? cell.value : cell);
}

const firstResult = ({ cells }: StoredSheet, { area }: StoredFormula): Stored => cells[area.row]?.[area.column];

function eachCell({ cells }: StoredSheet, { area }: StoredFormula, visit: (row: Stored[], c: number) => void): void {
  for (let r = area.row; r < area.row + area.rowCount; r++) {
    for (let c = area.column; c < area.column + area.columnCount; c++) visit((cells[r] ??= []), c);
  }
}

/**
 * Puts an error value in each cell whose formula has no result. Returns true where a possible placeholder was kept,
 * because other formulas of the workbook do have results.
 */
export function markUncalculated(sheets: readonly StoredSheet[], workbookAwaitsCalculation: boolean): boolean {
  const wasCalculated = sheets.some((sheet) =>
    sheet.formulas.some((formula) => !mayBePlaceholder(firstResult(sheet, formula))),
  );
  let keptDoubtful = false;
  for (const sheet of sheets) {
    for (const formula of sheet.formulas) {
      const inDoubt = (workbookAwaitsCalculation || sheet.awaitsCalculation) && !CONSTANT.test(formula.text);
      const lacksResult = (cell: Stored): boolean => {
        if (cell === undefined) return true;
        if (!inDoubt || !mayBePlaceholder(cell)) return false;
        // A blank takes a column's default without a word, so it is believed only of a formula that spells it out.
        const believed = wasCalculated && (cell !== "" || formula.text.includes('""'));
        keptDoubtful ||= believed;
        return !believed;
      };
      const noneCalculated = lacksResult(firstResult(sheet, formula));
      eachCell(sheet, formula, (row, column) => {
        if (noneCalculated || lacksResult(row[column])) row[column] = { error: UNCALCULATED };
      });
    }
  }
  return keptDoubtful;
}

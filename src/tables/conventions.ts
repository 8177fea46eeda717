import type { Located } from "./finding/header-row";
import { marksProvenBy } from "./values/number-column";
import type { DecimalMark } from "./values/numbers";
import type { Conventions } from "./values/value-type";
import type { Cell } from "./workbook";

function* numberCells({ spec, source, headerRow, matches }: Located): Iterable<Cell> {
  const numeric = [...matches].filter(([key]) => !["text", "date"].includes(spec.columns[key].type.format));
  const indexes = numeric.flatMap(([, headers]) => headers.map(({ index }) => index));
  for (const row of source.rows.slice(headerRow + 1)) for (const index of indexes) yield row[index] ?? null;
}

function onlyMark(tables: readonly Located[]): DecimalMark | null {
  const marks = new Set(tables.flatMap((table) => [...marksProvenBy(numberCells(table))]));
  return marks.size === 1 ? [...marks][0] : null;
}

/**
 * How to read `1,234` in a column that does not settle it. In order: the user's setting; the table's other columns;
 * a point in a file of commas; tables saved in the same way. Semicolons go with either mark, so those are asked about.
 */
export function decimalMarkOf(
  table: Located,
  all: readonly Located[],
  stated: DecimalMark | null,
): Conventions["decimalMark"] {
  const { delimiter } = table.source;
  const decide = (): ReturnType<Conventions["decimalMark"]> => {
    const alike = all.filter(({ source }) => source.delimiter === delimiter);
    const mark = stated ?? onlyMark([table]) ?? (delimiter === "," ? "point" : onlyMark(alike));
    if (mark) return { mark, assumed: false };
    return delimiter === ";" ? null : { mark: "point", assumed: true };
  };
  let decided: ReturnType<typeof decide> | undefined;
  return () => (decided === undefined ? (decided = decide()) : decided);
}

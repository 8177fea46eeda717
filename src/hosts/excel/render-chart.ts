import type { PlacedChart, PlacedTable } from "../../report/geometry";
import { batch } from "./session";

const CHART_TYPES = {
  column: "ColumnClustered",
  stackedColumn: "ColumnStacked",
  line: "LineMarkers",
  scatter: "XYScatter",
} as const;

/** A native chart on its table's cells, so that it follows a filter or a sort. */
export function addChart(
  sheetId: string,
  placed: PlacedChart,
  { table, headerRow, values }: PlacedTable,
): Promise<void> {
  const { type, title, category, series } = placed.chart;
  const { row, column, rowCount, columnCount } = placed;
  return batch(async (context) => {
    const sheet = context.workbook.worksheets.getItem(sheetId);
    const cellsOf = (c: number): Excel.Range => sheet.getRangeByIndexes(headerRow + 1, c, values.length, 1);
    const chart = sheet.charts.add(CHART_TYPES[type] as Excel.ChartType, cellsOf(series[0]), "Columns");
    // Excel guesses series from the cells, and how many depends on what they hold.
    const guessed = chart.series.load("items/name");
    await context.sync();
    for (const each of [...guessed.items].reverse()) each.delete();
    for (const c of series) {
      const added = chart.series.add(table.columns[c].header);
      added.setValues(cellsOf(c));
      added.setXAxisValues(cellsOf(category));
    }
    chart.title.text = title;
    chart.legend.position = "Bottom";
    chart.legend.visible = true;
    const last = sheet.getRangeByIndexes(row + rowCount - 1, column + columnCount - 1, 1, 1);
    chart.setPosition(sheet.getRangeByIndexes(row, column, 1, 1), last);
  });
}

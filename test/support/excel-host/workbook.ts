import type { Area } from "../../../src/tables/workbook";
import { areaOf, fail, invalidArgument, mapArea, overlap, serialOf, usedArea, valueAt } from "./grid";
import type { StandInChart, StandInSheet } from "./grid";
import { rangeOf, settable, type StandInRange } from "./range";
import { addSheet, deleteSheet, EVENTS, findSheet, type HostState, renameSheet } from "./state";

/** Excel's object model under the names that office.js sends. What is not here fails, so nothing passes unseen. */

const notFound = (): never => fail("ItemNotFound", "The requested resource doesn't exist.");

function tableOf(state: HostState, sheet: StandInSheet, table: StandInSheet["tables"][number]) {
  return {
    Id: table.id,
    get Name() {
      return table.name;
    },
    set Name(name) {
      if (!/^[\p{L}_][\p{L}\d_.]{0,254}$/u.test(name) || /^([a-z]{1,3}\d+|r|c)$/i.test(name)) invalidArgument();
      const others = state.sheets.flatMap(({ tables }) => tables).filter((other) => other !== table);
      if (others.some((other) => other.name.toLowerCase() === name.toLowerCase())) invalidArgument();
      table.name = name;
    },
    set Style(style: string) {
      table.style = /^TableStyle(Light|Medium|Dark)\d+$/.test(style) ? style : invalidArgument();
    },
    GetRange: () => rangeOf(state, sheet, table.area),
  };
}

function tableById(state: HostState, id: string) {
  const sheet = state.sheets.find(({ tables }) => tables.some((table) => table.id === id)) ?? notFound();
  return tableOf(
    state,
    sheet,
    sheet.tables.find((table) => table.id === id)!,
  );
}

function addTable(state: HostState, sheet: StandInSheet, area: Area) {
  if (sheet.tables.some((table) => overlap(table.area, area))) {
    fail("InvalidOperation", "A table can't overlap another table.");
  }
  // Excel makes every header a distinct text, and gives a table without rows one.
  const seen = new Set<string>();
  mapArea({ ...area, rowCount: 1 }, (row, column) => {
    let header = String(valueAt(sheet, row, column) ?? `Column${column + 1}`).slice(0, 255);
    while (seen.has(header.toLowerCase())) header += "2";
    seen.add(header.toLowerCase());
    (sheet.values[row] ??= [])[column] = header;
  });
  const number = state.nextId++;
  const table = {
    id: `{table-${number}}`,
    name: `Table${number}`,
    area: { ...area, rowCount: Math.max(2, area.rowCount) },
  };
  sheet.tables.push(table);
  return tableOf(state, sheet, table);
}

function chartOf(sheet: StandInSheet, chart: StandInChart) {
  const seriesOf = (series: StandInChart["series"][number]) => ({
    Name: series.name,
    SetValues: ({ area }: StandInRange) => void (series.values = area),
    SetXAxisValues: ({ area }: StandInRange) => void (series.categories = area),
    Delete: () => void chart.series.splice(chart.series.indexOf(series), 1),
  });
  return {
    Id: `{chart-${sheet.charts.indexOf(chart)}}`,
    Title: settable(["Text"], (_, text) => (chart.title = text)),
    Legend: settable(["Visible", "Position"], () => {}),
    SetPosition: (from: StandInRange, to: StandInRange) => void (chart.position = [from.area, to.area]),
    Series: {
      get items() {
        return chart.series.map(seriesOf);
      },
      GetItemAt: (index: number) => seriesOf(chart.series[index] ?? invalidArgument()),
      Add: (name: string) => seriesOf(chart.series[chart.series.push({ name }) - 1]),
    },
  };
}

function addChart(sheet: StandInSheet, type: string, source: Area) {
  if (!/^(ColumnClustered|ColumnStacked|Line|LineMarkers|XYScatter|XYScatterLines)$/.test(type)) invalidArgument();
  const [series] = mapArea({ ...source, rowCount: 1 }, (_, column) => ({
    name: `Series${column}`,
    values: { ...source, column, columnCount: 1 },
  }));
  return chartOf(sheet, sheet.charts[sheet.charts.push({ type, title: "Chart Title", series }) - 1]);
}

function sheetOf(state: HostState, sheet: StandInSheet) {
  const propertyOf = (key: string) =>
    sheet.properties.has(key) ? { Key: key, Value: sheet.properties.get(key) } : null;
  return {
    Id: sheet.id,
    get Name() {
      return sheet.name;
    },
    set Name(name) {
      renameSheet(state, sheet, name);
    },
    get Visibility() {
      return sheet.visibility;
    },
    set Visibility(visibility) {
      if (state.protected) fail("AccessDenied", "You cannot perform the requested operation.");
      sheet.visibility = visibility;
    },
    set Gridlines(_: boolean) {},
    Activate() {
      if (sheet.visibility !== "Visible") fail("InvalidOperation", "A hidden sheet cannot be activated.");
      state.selection = { sheet, address: null };
      state.raise("Activated", sheet);
    },
    Delete: () => deleteSheet(state, sheet),
    GetRange: (address: string) => rangeOf(state, sheet, areaOf(address), address),
    GetRangeByIndexes: (row: number, column: number, rowCount: number, columnCount: number) =>
      rangeOf(state, sheet, { row, column, rowCount, columnCount }),
    GetUsedRangeOrNullObject(valuesOnly: boolean) {
      const area = usedArea(sheet, valuesOnly);
      return area && rangeOf(state, sheet, area);
    },
    FreezePanes: { FreezeRows: (count: number) => void (sheet.frozenRows = count) },
    CustomProperties: {
      Add: (key: string, value: string) => sheet.properties.set(key, value) && propertyOf(key),
      GetItem: (key: string) => propertyOf(key) ?? notFound(),
      GetItemOrNullObject: propertyOf,
    },
    Tables: {
      get items() {
        return sheet.tables.map((table) => tableOf(state, sheet, table));
      },
      GetItem: (id: string) => tableById(state, id),
      Add: ({ area }: StandInRange) => addTable(state, sheet, area),
    },
    Charts: {
      GetItem: (id: string) => chartOf(sheet, sheet.charts[Number(/\d+/.exec(id))] ?? notFound()),
      Add: (type: string, { area }: StandInRange) => addChart(sheet, type, area),
    },
  };
}

export function workbookOf(state: HostState): object {
  const find = (key: string) => {
    const sheet = findSheet(state, key);
    return sheet ? sheetOf(state, sheet) : null;
  };
  const settingOf = (key: string) => (state.settings.has(key) ? { Key: key, Value: state.settings.get(key) } : null);
  const registrations = [...Object.keys(EVENTS), "RowSorted"].map((event) => [
    `_Register${event}Event`,
    () => void state.listening.add(event),
  ]);
  return {
    Worksheets: {
      get items() {
        return state.sheets.map((sheet) => sheetOf(state, sheet));
      },
      GetItem: (key: string) => find(key) ?? notFound(),
      GetItemOrNullObject: find,
      Add: (name?: string) => sheetOf(state, addSheet(state, name ?? `Sheet${state.nextId}`)),
      ...Object.fromEntries(registrations),
    },
    Names: { items: [] },
    Tables: { GetItem: (id: string) => tableById(state, id) },
    get Protection() {
      return { Protected: state.protected };
    },
    Functions: {
      Date: (year: number, month: number, day: number) => ({ Value: serialOf(year, month, day, state.dateSystem) }),
    },
    Settings: {
      Add: (key: string, value: unknown) => state.settings.set(key, value) && settingOf(key),
      GetItem: (key: string) => settingOf(key) ?? notFound(),
      GetItemOrNullObject: settingOf,
    },
    Application: {
      get CalculationMode() {
        return state.calculationMode;
      },
      get CalculationState() {
        return state.calculationState;
      },
      Calculate: () => void state.onCalculate(),
      CreateWorkbook: (base64: string) => ({
        Open: () => void state.openedWorkbooks.push(Buffer.from(base64, "base64")),
        _KeepReference() {},
      }),
    },
  };
}

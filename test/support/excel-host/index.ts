import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import type { Cell, Workbook } from "../../../src/tables/workbook";
import { type Bridged, installWindowsBridge } from "./bridge";
import { formulaEngine, type FunctionMetadata, type Shown } from "./formulas";
import { areaOf, enter, fail, formatAt, mapArea, type StandInSheet, type Stored, usedArea, valueAt } from "./grid";
import { installMacBridge } from "./mac-bridge";
import { batchRunner } from "./protocol";
import { addSheet, type Conditions, deleteSheet, EVENTS, findSheet, type HostState } from "./state";
import { installWebBridge } from "./web-bridge";
import { workbookOf } from "./workbook";

/** office.js has a build for each platform, and each reaches Excel in its own way. */
const BRIDGES = { windows: installWindowsBridge, mac: installMacBridge, web: installWebBridge };

export interface HostOptions {
  platform?: keyof typeof BRIDGES;
  /** Text is entered as if typed, so "2%" becomes 0.02 and "'007" stays text. */
  sheets?: Record<string, readonly (readonly Cell[])[]>;
  dateSystem?: 1900 | 1904;
  theme?: "light" | "dark";
  excelApi?: string;
}

/** After `after` calls of `action` (`Values`, `Add`, `Delete`, `load Values`, …), the next `times` fail. */
interface Fault {
  action: string;
  after?: number;
  times?: number;
}

const WORKBOOK_EVENTS = 65_536;
const [WRITES, DELAY_FOR_CELL_EDIT, FROM_FUNCTIONS] = [1, 64, 2048];
const STATUS = { ok: 0, editing: 5004, requestTooLarge: 5103, responseTooLarge: 5104 };

/**
 * Stands in for Excel behind Microsoft's own office.js, which runs unchanged in the page.
 * The workbook lives here, in the test's process, as Excel's lives outside the add-in's.
 */
export async function attachExcel(page: Page, metadata: FunctionMetadata[], options: HostOptions) {
  const {
    sheets = { Sheet1: [] },
    dateSystem = 1900,
    theme = "light",
    excelApi = "1.14",
    platform = "windows",
  } = options;
  const outbox: unknown[][] = [];
  function deliver(entry: unknown[]): void {
    if (outbox.push(entry) > 1) return;
    setImmediate(() => {
      const entries = JSON.stringify(outbox.splice(0));
      // The page may have closed meanwhile.
      page.evaluate((text) => (window as unknown as Bridged).standInDeliver(JSON.parse(text)), entries).catch(() => {});
    });
  }

  const state: HostState = {
    ...{ editing: false, protected: false, silent: false, payloadLimit: 5_000_000, latency: 0 },
    ...{ calculationMode: "Automatic", calculationState: "Done", onCalculate: () => {}, settings: new Map() },
    ...{ dateSystem, sheets: [], listening: new Set(), openedWorkbooks: [], selection: null, nextId: 1 },
    raise(event, { id }) {
      if (state.silent || !state.listening.has(event)) return;
      deliver([WORKBOOK_EVENTS, EVENTS[event], "Workbook", JSON.stringify({ worksheetId: id, source: "Local" })]);
    },
  };
  const sheet = (name: string): StandInSheet => findSheet(state, name) ?? fail("ItemNotFound", `No sheet "${name}".`);

  function put(target: StandInSheet, address: string, rows: readonly (readonly Cell[])[]): void {
    const { row, column } = areaOf(address);
    rows.forEach((cells, r) =>
      cells.forEach((cell, c) => {
        const formatted = cell !== null && typeof cell === "object" && "format" in cell;
        if (formatted) (target.formats[row + r] ??= [])[column + c] = cell.format;
        enter(target, row + r, column + c, formatted ? cell.value : cell, dateSystem);
      }),
    );
  }
  for (const [name, rows] of Object.entries(sheets)) put(addSheet(state, name), "A1", rows);

  const faults: Required<Fault>[] = [];
  const calls = new Map<string, number>();
  const formulas = formulaEngine(metadata, deliver);
  const services = {
    "Microsoft.ExcelServices.CustomFunctions": formulas.service,
    "Microsoft.InternalService.AddinInternalService": { NotifyActionHandlerReady() {} },
  };
  const run = batchRunner(workbookOf(state), services, (name) => {
    calls.set(name, (calls.get(name) ?? 0) + 1);
    if (faults.some((fault) => fault.action === name && fault.after-- <= 0 && fault.times-- > 0)) {
      fail("GeneralException", "There was an internal error while processing the request.");
    }
  });
  await page.exposeFunction("standInExecute", async (request: string, flags: number) => {
    await sleep(state.latency);
    while (state.editing && flags & DELAY_FOR_CELL_EDIT && !page.isClosed()) await sleep(20);
    if (state.editing) return { status: STATUS.editing };
    if (Buffer.byteLength(request) > state.payloadLimit) return { status: STATUS.requestTooLarge };
    if (flags & WRITES && !(flags & FROM_FUNCTIONS)) calls.set("clear undo", (calls.get("clear undo") ?? 0) + 1);
    const body = JSON.stringify(run(JSON.parse(request)));
    return Buffer.byteLength(body) > state.payloadLimit
      ? { status: STATUS.responseTooLarge }
      : { status: STATUS.ok, body };
  });
  const sets = { ExcelApi: excelApi, SharedRuntime: "1.1", CustomFunctions: "1.8", DelayForCellEdit: "1.1" };
  const requirementSets = JSON.stringify({ ...sets, CustomFunctionsRuntime: "1.3" });
  // A transpiler may wrap functions in `__name`, which the page lacks.
  await page.addInitScript(
    `{ const __name = (f) => f; (${BRIDGES[platform]})(${JSON.stringify({ requirementSets, theme })}); }`,
  );

  /** From A1 to the last value. */
  function grid<T>(target: StandInSheet, at: (sheet: StandInSheet, row: number, column: number) => T): T[][] {
    const used = usedArea(target, true);
    if (!used) return [];
    const area = { row: 0, column: 0, rowCount: used.row + used.rowCount, columnCount: used.column + used.columnCount };
    return mapArea(area, (row, column) => at(target, row, column));
  }
  function cellAt(target: StandInSheet, row: number, column: number): Cell {
    const [value, format] = [valueAt(target, row, column), formatAt(target, row, column)];
    return typeof value === "number" && format !== "General" ? { value, format } : value;
  }
  function paste(name: string, address: string, rows: Cell[][]): void {
    put(sheet(name), address, rows);
    state.raise("DataChanged", sheet(name));
  }

  return {
    sheet,
    sheetNames: () => state.sheets.map(({ name }) => name),
    cells: (name: string): Stored[][] => grid(sheet(name), valueAt),
    /** Every sheet, as the reader takes them. */
    workbook: (): Workbook => ({
      dateSystem,
      sheets: state.sheets.map((each) => ({
        name: each.name,
        origin: { row: 0, column: 0 },
        rows: grid(each, cellAt),
        tables: each.tables.map(({ name, area }) => ({ name, area })),
      })),
    }),
    selection: () => state.selection && { sheet: state.selection.sheet.name, cell: state.selection.address },
    openedWorkbooks: () => state.openedWorkbooks,
    /** How often the add-in has made a call, named as for a fault. Any write counts as a `clear undo` too. */
    callCount: (action: string) => calls.get(action) ?? 0,

    set: (conditions: Partial<Conditions>) => void Object.assign(state, conditions),
    failOn: (fault: Fault) => void faults.push({ after: 0, times: 1, ...fault }),
    clearFaults: () => void faults.splice(0),

    // What a user does.
    paste,
    type: (name: string, address: string, input: Cell) => paste(name, address, [[input]]),
    addSheet: (name: string, rows: Cell[][] = []) => put(addSheet(state, name), "A1", rows),
    deleteSheet: (name: string) => deleteSheet(state, sheet(name)),
    /** A cell's formula gets a new value, of which only the calculation event tells. */
    recalculate(name: string, address: string, value: Cell) {
      put(sheet(name), address, [[value]]);
      state.raise("Calculated", sheet(name));
    },

    watch: (name: string, ...values: unknown[]) => formulas.watch(name, values),
    async formula(name: string, ...values: unknown[]): Promise<Shown> {
      const live = formulas.watch(name, values);
      return live.next().finally(live.remove);
    },
    /** A formula whose results land on a sheet, where the add-in then finds them. */
    enterFormula(sheetName: string, address: string, name: string, ...values: unknown[]) {
      const [target, { row, column }] = [sheet(sheetName), areaOf(address)];
      let spill: Stored[][] = [];
      const fill = (of: (cell: Stored) => Stored) =>
        spill.forEach((cells, r) =>
          cells.forEach((cell, c) => ((target.values[row + r] ??= [])[column + c] = of(cell))),
        );
      const show = (shown: Shown): void => {
        fill(() => null);
        spill = Array.isArray(shown) ? shown : [[shown]];
        fill((cell) => cell);
        state.raise("Calculated", target);
      };
      show({ error: "#BUSY!", message: "" });
      return formulas.watch(name, values, show);
    },
  };
}

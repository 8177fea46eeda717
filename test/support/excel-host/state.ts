import { fail, invalidArgument, type StandInSheet } from "./grid";

/** The numbers by which office.js knows the events of a workbook's sheets. */
export const EVENTS = { DataChanged: 10, Activated: 11, Added: 13, Deleted: 15, Calculated: 16, FormatChanged: 18 };

/** Conditions that a test may change at any time. */
export interface Conditions {
  /** The user is typing in a cell. */
  editing: boolean;
  /** The workbook's structure is protected. */
  protected: boolean;
  /** Bytes of a request or a response. */
  payloadLimit: number;
  /** Milliseconds a request. */
  latency: number;
  /** Another add-in has switched events off. */
  silent: boolean;
  calculationMode: "Automatic" | "AutomaticExceptTables" | "Manual";
  calculationState: "Done" | "Calculating" | "Pending";
  /** What happens when the add-in asks for a calculation. The stand-in has no formulas of its own. */
  onCalculate: () => void;
}

export interface HostState extends Conditions {
  readonly dateSystem: 1900 | 1904;
  readonly sheets: StandInSheet[];
  readonly listening: Set<string>;
  readonly settings: Map<string, unknown>;
  readonly openedWorkbooks: Buffer[];
  selection: { sheet: StandInSheet; address: string | null } | null;
  nextId: number;
  raise(event: keyof typeof EVENTS, sheet: StandInSheet): void;
}

export const findSheet = (state: HostState, key: string): StandInSheet | undefined =>
  state.sheets.find((sheet) => sheet.id === key || sheet.name.toLowerCase() === key.toLowerCase());

function checkStructure(state: HostState): void {
  if (state.protected) fail("AccessDenied", "You cannot perform the requested operation.");
}

export function renameSheet(state: HostState, sheet: StandInSheet, name: string): void {
  checkStructure(state);
  if (!name.trim() || name.length > 31 || /[/\\?*:[\]]|^'|'$|^history$/i.test(name)) invalidArgument();
  if ((findSheet(state, name) ?? sheet) !== sheet) {
    fail("ItemAlreadyExists", "A resource with the same name or identifier already exists.");
  }
  sheet.name = name;
}

export function addSheet(state: HostState, name: string): StandInSheet {
  const sheet: StandInSheet = {
    id: `{sheet-${state.nextId++}}`,
    name: "",
    visibility: "Visible",
    values: [],
    formats: [],
    merges: [],
    tables: [],
    charts: [],
    widths: [],
    frozenRows: 0,
    styles: [],
    validations: [],
    links: [],
    properties: new Map(),
  };
  renameSheet(state, sheet, name);
  state.sheets.push(sheet);
  state.raise("Added", sheet);
  return sheet;
}

export function deleteSheet(state: HostState, sheet: StandInSheet): void {
  checkStructure(state);
  if (!state.sheets.some((other) => other !== sheet && other.visibility === "Visible")) {
    fail("InvalidOperation", "A workbook must contain at least one visible worksheet.");
  }
  state.sheets.splice(state.sheets.indexOf(sheet), 1);
  state.raise("Deleted", sheet);
}

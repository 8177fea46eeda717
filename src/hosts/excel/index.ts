/** What the pane does with a workbook, once `connectToExcel` has found one. All of it fails with an `ExcelError`. */
export { calculateWorkbook, freshWorkbook, subscribeToWorkbook } from "./live-workbook";
export { listRuns, markRun, readRun, removeRun, type RunMarks, type WrittenRun } from "./runs";
export { whenWaitingForEdit } from "./session";
export { openAsNewWorkbook, selectCell } from "./show";
export { readSettings, saveSettings, type StoredSettings } from "./stored-settings";
export { saveMapping, saveOwnSheet, type WriteOptions, writeSheets } from "./write-sheets";

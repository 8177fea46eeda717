import { connectToExcel, loadOfficeJs } from "../src/hosts/excel/connect";

/** The build ends each declaration file with calls to office.js, so they must run after it and before Excel is told. */
async function start(): Promise<void> {
  if (!(await loadOfficeJs())) return;
  await import(/* webpackMode: "eager" */ "./declarations/accounts");
  await import(/* webpackMode: "eager" */ "./declarations/assets");
  await import(/* webpackMode: "eager" */ "./declarations/free");
  await import(/* webpackMode: "eager" */ "./declarations/neighbourhood");
  await import(/* webpackMode: "eager" */ "./declarations/stress");
  await connectToExcel();
}

// The pane meets the same failure, and shows it.
start().catch(() => {});

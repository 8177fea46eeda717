import { mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import webpack from "webpack";
import addinConfig from "../../../webpack/addin";
import { useSite } from "../../support/browser";

/** The add-in's production build without its pane, so that a test can call `hosts/excel` with sheets of its own. */
export function useBarePage() {
  const folder = mkdtempSync(path.join(os.tmpdir(), "crho-bare-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const site = useSite(async () => {
    const config = addinConfig({}, {});
    const entry = path.join(__dirname, "bare-page-entry.ts");
    const stats = await promisify(webpack)({ ...config, entry, output: { ...config.output, path: folder } });
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
    return folder;
  });

  return async (options = {}) => {
    const opened = await site.openInExcel(options);
    /** Calls a function of `hosts/excel` in the page, and gives its result or `{reason, message}`. */
    const run = async (name, ...values) =>
      JSON.parse(await opened.page.evaluate((text) => window.callHost(text), JSON.stringify([name, ...values])));
    return { ...opened, run };
  };
}

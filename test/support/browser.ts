import { startSite } from "./site";

export { csvSheets } from "./site";

// The first test file may have to install a browser.
const START_MILLISECONDS = 20 * 60_000;

/** One server and browser for a test file, and no page left from one test to the next. */
export function useSite(folder?: () => string | Promise<string>) {
  const site = {} as Awaited<ReturnType<typeof startSite>>;
  beforeAll(async () => void Object.assign(site, await startSite(await folder?.())), START_MILLISECONDS);
  afterEach(() => site.closePages?.());
  afterAll(() => site.stop?.());
  return site;
}

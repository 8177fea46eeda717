import { existsSync, readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import Papa from "papaparse";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { attachExcel, type HostOptions } from "./excel-host";
import { webHostPage } from "./excel-host/web-bridge";
import { findBrowser } from "./find-browser";

/* eslint-disable @typescript-eslint/no-require-imports -- the build's settings are plain JavaScript */
const { dist }: { dist: string } = require("../../webpack/common");
const { responseHeaders }: { responseHeaders: Record<string, string> } = require("../../webpack/policy");
/* eslint-enable @typescript-eslint/no-require-imports */

export const SITE_FOLDER = path.join(dist, "site");

const OFFICE_CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const OFFICE_COPY = path.join(path.dirname(require.resolve("@microsoft/office-js/package.json")), "dist");
// Served from a sub-path, so that every test also shows that no address in the build is absolute.
const BASE_PATH = "/add-ins/crho/";
const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

export type PageOptions = BrowserContextOptions & {
  /** Runs before the page loads, for routes and scripts of the test's own. */
  prepare?: (page: Page) => unknown;
};

type ExcelOptions = HostOptions &
  PageOptions & {
    /** Where Excel on the web is. office.js trusts the add-in's own host name as it does Office's, and no other. */
    webHost?: "127.0.0.1" | "localhost";
  };

/** These platforms name themselves in the page's address. The last fields turn telemetry off, and ask for a shared runtime. */
const HOST_INFO = { mac: "Excel$Mac$16.00$en-US$$$disableLogging$3", web: "Excel$Web$16.00$en-US$$$disableLogging$3" };

/** A folder of CSV files as `sheets` for the stand-in, which types their text in as a user would. */
export function csvSheets(folder: string): Record<string, string[][]> {
  const files = readdirSync(folder).filter((file) => file.endsWith(".csv"));
  const rowsOf = (file: string) => Papa.parse<string[]>(readFileSync(path.join(folder, file), "utf8").trimEnd()).data;
  return Object.fromEntries(files.map((file) => [path.basename(file, ".csv"), rowsOf(file)]));
}

function serve(folder: string) {
  return createServer(async (request, response) => {
    const { pathname } = new URL(request.url!, "http://localhost");
    const file = path.join(folder, decodeURIComponent(pathname.slice(BASE_PATH.length)));
    const body = pathname.startsWith(BASE_PATH) ? await readFile(file).catch(() => null) : null;
    response.writeHead(body ? 200 : 404, {
      "Content-Type": CONTENT_TYPES[path.extname(file)] ?? "text/plain",
      ...responseHeaders,
    });
    response.end(body);
  });
}

/** Serves the built add-in on loopback, as a host would, and starts a browser that can reach nothing else. */
export async function startSite(folder = SITE_FOLDER) {
  if (!existsSync(path.join(folder, "index.html"))) throw new Error(`${folder} is not built. Run "npm run build".`);
  const { functions } = JSON.parse(readFileSync(path.join(folder, "functions.json"), "utf8"));
  const browser = await chromium.launch({ executablePath: await findBrowser(), args: ["--disable-quic"] });
  const server = serve(folder);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE_PATH}`;

  async function open<T>(
    { prepare, ...options }: PageOptions,
    attach: (page: Page) => Promise<T>,
    start = `${url}index.html`,
  ) {
    const context = await browser.newContext({ viewport: { width: 350, height: 800 }, ...options });
    context.setDefaultTimeout(120_000);
    const [requests, errors]: string[][] = [[], []];
    context.on("request", (request) => requests.push(request.url()));
    await context.route(
      ({ href }) => !href.startsWith(new URL(url).origin),
      (route) => {
        const address = route.request().url();
        const file = path.join(OFFICE_COPY, address.slice(OFFICE_CDN.length).toLowerCase());
        return address.startsWith(OFFICE_CDN) && existsSync(file) ? route.fulfill({ path: file }) : route.abort();
      },
    );
    const page = await context.newPage();
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const attached = await attach(page);
    await prepare?.(page);
    await page.goto(start);
    return { page, requests, errors, ...attached };
  }

  /** office.js talks only to an HTTPS parent. That page and the site's HTTPS address are routes: nothing listens there. */
  async function routeWebHost(page: Page, origin: string, addinPage: string) {
    const secureUrl = url.replace("http:", "https:");
    const body = webHostPage(secureUrl + addinPage, origin);
    await page.route(`${origin}/`, (route) => route.fulfill({ contentType: "text/html", body }));
    await page.context().route(`${secureUrl}**`, async (route) => {
      const response = await route.fetch({ url: route.request().url().replace(secureUrl, url) });
      await route.fulfill({ response });
    });
  }

  /** `pane` is where the add-in runs: the page itself, or on the web a frame of it. */
  async function openInExcel({
    sheets,
    dateSystem,
    theme,
    excelApi,
    platform,
    webHost = "127.0.0.1",
    ...options
  }: ExcelOptions = {}) {
    const query = platform === "mac" || platform === "web" ? `?_host_Info=${HOST_INFO[platform]}` : "";
    const attach = async (page: Page) => {
      if (platform === "web") await routeWebHost(page, `https://${webHost}`, `index.html${query}`);
      return { excel: await attachExcel(page, functions, { sheets, dateSystem, theme, excelApi, platform }) };
    };
    const opened = await open(options, attach, platform === "web" ? `https://${webHost}` : `${url}index.html${query}`);
    return { ...opened, pane: opened.page.mainFrame().childFrames()[0] ?? opened.page.mainFrame() };
  }

  return {
    url,
    openInBrowser: (options: PageOptions = {}) => open(options, async () => ({})),
    openInExcel,
    closePages: () => Promise.all(browser.contexts().map((context) => context.close())),
    async stop() {
      await browser.close();
      server.closeAllConnections();
      server.close();
    },
  };
}

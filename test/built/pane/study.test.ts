import type { Page } from "playwright-core";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { useSite } from "../../support/browser";
import {
  button,
  choose,
  chooseFiles,
  csvFiles,
  dock,
  downloaded,
  enterSettings,
  fileOf,
  openTab,
  press,
  rowsOf,
  section,
  swapBook,
  textOf,
} from "../../support/pane";

const site = useSite();

async function openStudy(sheets = swapBook()) {
  const opened = await site.openInExcel({ sheets });
  await button(opened.page, "Optimize").waitFor();
  await openTab(opened.page, "Study");
  return opened;
}

describe("the study", () => {
  it("shows the methods, the sampled distribution and the ablation, and writes them with charts", async () => {
    const { page, excel, errors } = await openStudy();
    await enterSettings(page, { Seeds: 2, "Neighbourhoods in a study": 1 });
    await press(page, "Run the study");

    const methods = await rowsOf(page, "Methods");
    expect(methods.map(([name]) => name)).toEqual(expect.arrayContaining(["HiGHS", "Random feasible", "CR-HO-QAOA"]));
    // Today's 2,000 is 185.71% above the optimum of 700.
    expect(methods[0]).toEqual(["Current", expect.any(String), expect.any(String), "185.71%"]);
    expect(await rowsOf(page, "Ablation")).toHaveLength(9);
    const shares = (await rowsOf(page, "Sampled distribution")).map((row) => parseFloat(row[1]));
    expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(100, 0);
    await page.getByRole("figure", { name: "Sampled distribution" }).waitFor();

    const own = excel.sheetNames();
    await press(page, "Write the study");
    const added = excel.sheetNames().filter((name) => !own.includes(name));
    expect(added.flatMap((name) => excel.sheet(name).charts)).not.toEqual([]);

    excel.type("Inventory", "H3", 24);
    await page.getByText("The book has changed since this study").waitFor();
    expect(errors).toEqual([]);
  });

  it("keeps the seeds that are done when it is stopped", async () => {
    const { page } = await openStudy();
    await enterSettings(page, { Seeds: 100, "Neighbourhoods in a study": 1 });
    await button(page, "Run the study").click();
    const done = async () => Number(await dock(page).getByRole("progressbar").getAttribute("aria-valuenow"));
    while ((await done()) < 0.015) await page.waitForTimeout(20);
    await press(page, "Stop and keep what is done");
    expect(await textOf(section(page, "What the study found"))).toContain("The study was stopped");
    expect((await rowsOf(page, "Methods")).map(([name]) => name)).toContain("CR-HO-QAOA");
  });
});

it("draws a neighbourhood's hypergraph, and says what a hyperedge and its actions are", async () => {
  const { page, errors } = await openStudy();
  await press(page, "Draw the hypergraph");
  const drawing = section(page, "See a neighbourhood");
  await drawing.getByRole("figure", { name: "Hypergraph of the neighbourhood" }).waitFor();
  await drawing.getByLabel("Show").selectOption("Movement");
  // A substitution and a pledge at one custodian pay the Batch Cost of 50 once.
  expect(await textOf(drawing.getByRole("status"))).toMatch(
    /^These two together pay for the batch .*: movement -50.00/,
  );
  await drawing.getByRole("button", { name: /^Action 1:/ }).click();
  await drawing.getByText(/VM: recall 4,000,000 /).waitFor();
  expect(errors).toEqual([]);
});

describe("circuits", () => {
  const exported = (page: Page, format: string) => downloaded(page, () => choose(page, "Export circuit", format));
  const textIn = ({ bytes }) => new TextDecoder().decode(bytes);
  const everyBitstring = (width: number) =>
    Array.from({ length: 2 ** width }, (_, state) => state.toString(2).padStart(width, "0")).join("\n");

  it("exports each format, and copies its text where a download is not to be had", async () => {
    const { page } = await openStudy();
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    expect(textIn(await exported(page, "OpenQASM 2"))).toContain("OPENQASM 2.0;");
    expect(textIn(await exported(page, "OpenQASM 3"))).toContain("OPENQASM 3");
    const qubo = textIn(await exported(page, "QUBO"));
    expect(qubo).toMatch(/^p qubo/m);
    await button(page, "Copy its text").click();
    await dock(page).getByText("on the clipboard").waitFor();
    expect((await page.evaluate(() => navigator.clipboard.readText())).replaceAll("\r", "")).toBe(qubo);
  });

  it("decodes and certifies bitstrings for a circuit that was exported on an earlier visit", async () => {
    const { page } = await site.openInBrowser();
    async function visit() {
      await chooseFiles(page, "Open a book", csvFiles(swapBook()));
      await button(page, "Optimize").waitFor();
      await openTab(page, "Study");
    }
    await visit();
    await enterSettings(page, { "Neighbourhood size (N)": 6 });
    const circuit = await exported(page, "OpenQASM 2");
    const width = Number(/qreg \w+\[(\d+)\]/.exec(textIn(circuit))![1]);

    await page.reload();
    await visit();
    await button(page, "Bring bitstrings back").click();
    await chooseFiles(page, "Choose circuit", [circuit]);
    await page.getByLabel("Bitstrings").fill("01x");
    await press(page, "Decode and certify");
    expect(await textOf(page.getByRole("alert"))).toContain('"01x" is not a bitstring');

    await chooseFiles(page, "Open bitstrings", [fileOf("shots.txt", everyBitstring(width))]);
    await press(page, "Decode and certify");
    expect(await textOf(section(page, "What the bitstrings give"))).toContain(
      "cheapest certified sample costs 700.00 USD",
    );
    const file = await downloaded(page, () => press(page, "Download the samples"));
    expect(workbookFromFiles([file]).sheets.map(({ name }) => name)).toEqual(["Decoded"]);
  });
});

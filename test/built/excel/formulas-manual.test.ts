import { readFileSync } from "node:fs";
import path from "node:path";
import { csvSheets, useSite } from "../../support/browser";
import { SITE_FOLDER } from "../../support/site";

const site = useSite();
const ROOT = path.resolve(__dirname, "../../..");
const manual = readFileSync(path.join(ROOT, "docs/formulas.md"), "utf8");

test("the manual gives each formula's arguments as Excel shows them", () => {
  const { functions } = JSON.parse(readFileSync(path.join(SITE_FOLDER, "functions.json"), "utf8"));
  const signatures = functions.map(
    ({ name, parameters }) => `${name}(${parameters.map((p) => (p.optional ? `[${p.name}]` : p.name)).join(", ")})`,
  );
  expect(manual.match(/(?<=^\| `)[A-Z]+\(.*?\)(?=`)/gm).sort()).toEqual(signatures.sort());
});

test("the manual's examples show what it says", async () => {
  const { excel } = await site.openInExcel({ sheets: csvSheets(path.join(ROOT, "samples/starter")) });
  async function calculate(formula) {
    const [, name, text] = /^CRHO\.(\w+)\((.*)\)$/.exec(formula);
    const [inner] = /CRHO\.\w+\(.*\)/.exec(text) ?? [];
    const plain = inner ? text.replace(inner, JSON.stringify(await calculate(inner))) : text;
    const json = plain.replace(/\{(.*?)\}/g, (_, cells) => `[[${cells.replaceAll(";", "],[")}]]`);
    return excel.formula(name, ...JSON.parse(`[${json}]`));
  }
  const shown = (value) => (typeof value === "boolean" ? String(value).toUpperCase() : value.toLocaleString("en-US"));
  const examples = [...manual.matchAll(/^\| `=(.+)` \| (.+) \|$/gm)].map(([, formula, result]) => [formula, result]);
  expect(examples.length).toBeGreaterThan(10);
  expect(await Promise.all(examples.map(async ([formula]) => [formula, shown(await calculate(formula))]))).toEqual(
    examples,
  );
});

import { readFileSync } from "node:fs";
import { validateXML } from "xmllint-wasm";
import { instructionsOf } from "../../src/day/instructions/instruct";
import { BUND, DESK, PLAN, planOf, SHARE, SWAP } from "../day/books";
import { sharedPath } from "../support/shared";

const SCHEMAS = { "sese.023": "sese.023.001.11", "pain.001": "pain.001.001.12", "camt.057": "camt.057.001.08" };

const filesOf = (holdings, changes = {}, party = "Our Fund") =>
  instructionsOf(...planOf(holdings, changes), { format: "iso20022", party }).files;

function everyShape() {
  const longName = `"<${"Société & Fils 😀 ".repeat(20)}>"`;
  return [
    filesOf(PLAN),
    filesOf(SWAP.plan, SWAP.book),
    filesOf(
      PLAN,
      { Requirements: DESK.Requirements.replace("Alpha Bank", longName).replace("Beta & Co", longName) },
      longName,
    ),
    filesOf(PLAN, { Accounts: DESK.Accounts.replace("DAKVDEFFXXX", "DE").replace("DAKVDEFFXXX", "") }, ""),
    filesOf({ A: { EUR: 800_000.1 }, B: { EUR: 320_000.2, JPY: 10_000_000 } }),
    filesOf(
      { A: { [SHARE]: 5000 }, B: { EUR: 400_000 } },
      { Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,${BUND},1000000` },
    ),
  ];
}

async function faultsIn(kind, texts) {
  const schema = readFileSync(sharedPath("public", "iso20022", `${SCHEMAS[kind]}.xsd`), "utf8");
  const xml = texts.map((contents, n) => ({ fileName: `${n}.xml`, contents }));
  const { errors } = await validateXML({ xml, schema });
  return errors.map(({ message }) => message);
}

test.each([
  ["sese.023", 12, ["FREE", "GRATIS"]],
  ["pain.001", 5, ["TRF", "WIRE"]],
  ["camt.057", 3, ["COBADEFF", "COBA"]],
])("every %s message is valid by its published schema", async (kind, count, [right, wrong]) => {
  const texts = everyShape().flatMap((files) => files.filter((file) => file.kind === kind).map(({ text }) => text));
  expect(texts).toHaveLength(count);
  expect(await faultsIn(kind, texts)).toEqual([]);
  expect(await faultsIn(kind, [texts[0].replace(right, wrong)])).toContainEqual(expect.stringContaining(wrong));
});

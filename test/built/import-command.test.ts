import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { GOVERNMENT, jsonFile, rule, schedule } from "../cdm/files";
import { FIGURES, TARGETS, THREE_AGREEMENTS } from "../cdm/three-agreements";
import { crho, useFolders } from "../support/command";

const newFolder = useFolders();
const NAMES = THREE_AGREEMENTS.map(({ name }) => name);

function folderWith(...files) {
  const folder = newFolder();
  for (const { name, bytes } of files) writeFileSync(path.join(folder, name), bytes);
  return folder;
}

it("imports three agreements beside an inventory, which then runs to a certified and verified result", () => {
  const folder = folderWith(...THREE_AGREEMENTS);
  const book = path.join(folder, "book");
  mkdirSync(book);
  for (const name of ["Inventory.csv", "FX.csv", "Settings.csv"])
    copyFileSync(`samples/starter/${name}`, path.join(book, name));
  const imported = crho(["import", ...NAMES, "--party", "Alder Bank", "--out", "book"], folder);
  expect(imported).toMatchObject({ status: 0, stdout: expect.stringMatching(/Left out +Bespoke terms: .*Fridays/) });

  const rows = Object.entries(FIGURES).map(
    ([name, [figure, amount]]) => `${name},${figure === "IM" ? "," : ""}${amount}${figure === "IM" ? "" : ","}`,
  );
  writeFileSync(path.join(book, "Requirements.csv"), ["Agreement,Exposure,IM", ...rows].join("\n"));
  const { json } = crho(["optimize", "book", "--out", "result.xlsx", "--json", "--time-limit", "2"], folder);
  expect(json.status).toBe("certified");
  expect(
    Object.fromEntries(
      json.accounts.filter(({ target }) => target > 0).map(({ agreement, target }) => [agreement, target]),
    ),
  ).toEqual(TARGETS);
  expect(crho(["verify", "result.xlsx"], folder).status).toBe(0);
});

it("adds to a workbook only when told to, and leaves its sheets as they were", () => {
  const folder = folderWith(...THREE_AGREEMENTS);
  const [file, args] = [
    path.join(folder, "desk.xlsx"),
    ["import", NAMES[2], "--party", "PARTY_1", "--out", "desk.xlsx"],
  ];
  crho(["sample", "--out", "desk.xlsx"], folder);
  const [bytes, { sheets }] = [readFileSync(file), workbookFromPath(file)];
  expect(crho(args, folder)).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists already.*--add/) });
  expect(readFileSync(file)).toEqual(bytes);

  const added = ["Import Notes", "Agreements Imported", "Haircuts Imported", "Limits Imported"];
  expect(crho([...args, "--add", "--json"], folder).json).toMatchObject({ status: "imported", sheets: added });
  expect(workbookFromPath(file).sheets).toMatchObject([...sheets, ...added.map((name) => ({ name }))]);
});

it.each([
  [["Legacy.json", "--party", "Cedar"], /has no party "Cedar". Its parties are Alder Bank/],
  [["Legacy.json"], /Legacy.json: Which party are we\? Say with --party: Alder Bank \(PARTY_1\)/],
  [["Doubt.json"], /It has 2. Say with --margin-percentage: valuation/],
  [["Legacy.json", "Missing.json", "--party", "PARTY_1"], /Missing.json does not exist/],
])("stops at %j, and writes nothing", (args, message) => {
  const folder = folderWith(
    THREE_AGREEMENTS[0],
    jsonFile("Doubt.json", schedule(rule(GOVERNMENT, { marginPercentage: 2 }))),
  );
  expect(crho(["import", ...args, "--out", "book"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(path.join(folder, "book"))).toBe(false);
});

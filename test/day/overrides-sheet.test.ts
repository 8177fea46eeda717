import { overrideFor, overrideRowsIn, overridesSheet } from "../../src/day/overrides-sheet";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { withOwnSheet } from "../../src/hosts/with-own-sheet";
import { readBook } from "../../src/reading/read-book";
import { csvFiles, fileOf, swapBook } from "../support/pane";

const TODAY = "2026-12-18";
const BOND = { agreement: "CSA-1", side: "VM", assetId: "BOND", custodian: "" };
const bookWith = (...files) => workbookFromFiles([...csvFiles(swapBook()), ...files]);
const changed = (workbook, change, date = TODAY) =>
  withOwnSheet(workbook, overridesSheet(workbook, change, date) as never);

it("adds an override once, which the reader then finds at its cell", () => {
  const add = overrideFor("never", BOND, TODAY);
  const workbook = changed(changed(bookWith(), { add }), { add });
  const [override, ...others] = readBook(workbook).book!.overrides!;
  expect([override, others]).toMatchObject([{ rule: "Never", assetId: "BOND", place: { cell: "E7" } }, []]);
  expect(readBook(changed(workbook, { remove: add })).book!.overrides).toBeUndefined();
});

it("lists Not today on its day only, and drops its row at the next change", () => {
  const workbook = changed(bookWith(), { add: overrideFor("not-today", BOND, TODAY) });
  expect([TODAY, "2026-12-19"].map((date) => overrideRowsIn(workbook, date).length)).toEqual([1, 0]);
  const later = changed(workbook, { add: overrideFor("never", BOND, "2026-12-19") }, "2026-12-19");
  expect(overrideRowsIn(later).map(({ rule }) => rule)).toEqual(["Never"]);
});

it("keeps the rows and columns that the user typed on the sheet", () => {
  const typed = fileOf("CRHO Overrides.csv", "Rule,Asset ID,Approved By\nNo More,CASH,Risk");
  const sheet = overridesSheet(bookWith(typed), { add: overrideFor("keep", BOND, TODAY) }, TODAY);
  expect(sheet["tables"][0].rows).toEqual([
    [null, null, "CASH", null, "No More", null, null, null, "Risk"],
    ["CSA-1", "VM", "BOND", null, "Keep", null, "Keep this line", null, null],
  ]);
});

it("refuses to write over a sheet whose header is lost", () => {
  const broken = bookWith(fileOf("CRHO Overrides.csv", "CSA-1,VM,CASH,,Keep"));
  expect(overridesSheet(broken, { add: overrideFor("keep", BOND, TODAY) })).toMatchObject({ severity: "error" });
});

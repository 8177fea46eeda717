import { readBook } from "../../../src/reading/read-book";
import { createEvaluator } from "../../../src/formulas/evaluator";
import { resultSheets } from "../../../src/audit/result-sheets";
import { templateSheets } from "../../../src/report/new-book/template";
import { verifyWorkbook } from "../../../src/audit/verify";
import { optimize } from "../../../src/search/optimize";
import { FORMULA_BOOK } from "../../support/formula-book";
import { inlineSolvers } from "../../support/solvers";
import { useBarePage } from "./bare-page";

const open = useBarePage();

test.each([1900, 1904])(
  "a run written to a %i workbook verifies, and the formulas take its Allocation",
  async (dateSystem) => {
    const { excel, run } = await open({ sheets: FORMULA_BOOK, dateSystem });
    const workbook = await run("freshWorkbook");
    const result = await optimize(readBook(workbook).book, { neighbourhoods: 1, frontierPoints: 0 }, inlineSolvers);
    await run("writeSheets", resultSheets(result));
    expect(await run("freshWorkbook")).toEqual(workbook);
    const [{ id }] = await run("listRuns");
    expect(await verifyWorkbook(await run("readRun", id), inlineSolvers)).toMatchObject({ status: "certified" });

    const { row, rowCount } = excel.sheet("Allocation").tables[0].area;
    const table = excel.cells("Allocation").slice(row, row + rowCount);
    const evaluator = createEvaluator(inlineSolvers.loadHighs);
    evaluator.load(workbook);
    // As a structured reference gives it without its header, and with.
    const calls = [table.slice(1), table].flatMap((range) => [
      { name: "check", values: [range] },
      { name: "cost", values: [range, "Total"] },
    ]);
    const answers = [{ spill: [["No breaches"]] }, { spill: [[result.best.assessment.cost.total]] }];
    expect(await evaluator.answer(calls)).toEqual([...answers, ...answers]);
  },
);

test("the template's help and lists are within what Excel takes", async () => {
  const { run } = await open();
  expect(await run("writeSheets", templateSheets())).toEqual(templateSheets().map(({ name }) => name));
});

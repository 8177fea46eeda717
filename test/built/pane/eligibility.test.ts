import { useSite } from "../../support/browser";
import { press, swapBook } from "../../support/pane";

const site = useSite();

it("writes what can be posted where, with no run", async () => {
  const { page, excel, errors } = await site.openInExcel({ sheets: swapBook() });
  await press(page, "What can I post where?");
  await page.getByText(/^Written to .*Eligibility/).waitFor();
  // 6m of the cash is free, and the 5m bond counts for 80%.
  expect(excel.cells(excel.sheetNames().find((name) => name.includes("Eligibility"))).slice(-2)).toEqual([
    ["Agreement", "Side", "Total", "Cash", "Government"],
    ["CSA-1", "VM", 10e6, 6e6, 4e6],
  ]);
  expect(errors).toEqual([]);
});

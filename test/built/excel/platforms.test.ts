/** The production bundle, under the release's policy, on office.js's builds for the Mac and the web. */
import { useSite } from "../../support/browser";
import { button, swapBook, textOf, verdict } from "../../support/pane";

const site = useSite();

test.each(["mac", "web"])("on the %s build, the pane runs a book and a formula follows an edit", async (platform) => {
  const { excel, pane, requests, errors } = await site.openInExcel({ platform, sheets: swapBook() });
  await button(pane, "Optimize").click();
  await button(pane, "Show the Movements sheet").waitFor();
  expect(await textOf(verdict(pane))).toMatch(/Certified.*\b700/);
  expect(excel.sheetNames()).toContain("Movements");

  const requirement = excel.watch("REQUIREMENT", "CSA-1", "VM");
  expect(await requirement.next()).toBe(4_000_000);
  excel.type("Requirements", "C2", 4_500_000);
  expect(await requirement.next()).toBe(4_500_000);

  expect(requests.filter((address) => /\/excel-\w+-16/.test(address))).toEqual([
    expect.stringContaining(`excel-${platform}-`),
  ]);
  expect(errors).toEqual([]);
});

// The add-in is then another site's frame too, to which the browser may refuse storage.
test("on a web address that office.js does not know, the add-in starts once the user has said to trust it", async () => {
  const questions = [];
  const prepare = (page) => page.on("dialog", (dialog) => questions.push(dialog.message()) && dialog.accept());
  const { excel, pane } = await site.openInExcel({
    platform: "web",
    webHost: "localhost",
    sheets: swapBook(),
    prepare,
  });
  await button(pane, "Optimize").waitFor();
  expect(await excel.formula("REQUIREMENT", "CSA-1", "VM")).toBe(4_000_000);
  expect(questions).toContainEqual(expect.stringContaining("localhost"));
});

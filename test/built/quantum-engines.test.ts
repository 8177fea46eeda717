import { readdirSync, readFileSync } from "node:fs";
import { useSite } from "../support/browser";
import { crho } from "../support/command";
import { button, choose, chooseFiles, downloaded, openTab } from "../support/pane";
import { samplePath } from "../support/results";

const site = useSite();

it("tunes the same angles, to the last bit, in Chromium and in Node", async () => {
  const folder = samplePath("hybrid");
  const { page } = await site.openInBrowser();
  await chooseFiles(
    page,
    "Open a book",
    readdirSync(folder).map((name) => ({ name, bytes: readFileSync(samplePath("hybrid", name)) })),
  );
  await button(page, "Optimize").waitFor();
  await openTab(page, "Study");
  const { bytes } = await downloaded(page, () => choose(page, "Export circuit", "OpenQASM 2"));
  const { stdout } = crho(["export", folder, "--format", "qasm2"]);
  expect(stdout).toContain("// Mixer 3");
  expect(new TextDecoder().decode(bytes)).toBe(stdout);
});

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { version } from "../../../package.json";
import { useSite } from "../../support/browser";
import { SITE_FOLDER } from "../../support/site";

const ROOT = path.resolve(__dirname, "../../..");
const ADDRESS = "https://tools.example.com/r&d/crho/";
const scratch = mkdtempSync(path.join(os.tmpdir(), "crho-release-"));
const RELEASE = path.join(scratch, "release");
afterAll(() => rmSync(scratch, { recursive: true }));

const release = (...values) =>
  spawnSync(process.execPath, ["scripts/release.js", ...values], { cwd: ROOT, encoding: "utf8" });

const site = useSite(() => {
  const { status, stderr } = release(ADDRESS.slice(0, -1), "--out", RELEASE);
  if (status !== 0) throw new Error(stderr);
  return path.join(RELEASE, "site");
});

/** Every element in document order, with the names of those around it. */
function elementsOf(file) {
  const text = readFileSync(file, "utf8");
  expect(XMLValidator.validate(text)).toBe(true);
  const walk = (nodes, parents) =>
    nodes.flatMap(({ ":@": attributes, ...node }) => {
      const [[tag, children]] = Object.entries(node);
      if (tag === "#text") return [];
      return [{ tag, parents, text: children[0]?.["#text"], ...attributes }, ...walk(children, [tag, ...parents])];
    });
  return walk(new XMLParser({ preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: "" }).parse(text), []);
}

// Microsoft's validator is an online service, so these are the rules of its documentation.
describe.each([
  ["the development manifest", path.join(ROOT, "manifest.xml"), "https://localhost:3000/", SITE_FOLDER],
  ["a release's manifest", path.join(RELEASE, "manifest.xml"), ADDRESS, path.join(RELEASE, "site")],
])("%s", (_, file, address, folder) => {
  let elements;
  beforeAll(() => void (elements = elementsOf(file)));
  const all = (tag) => elements.filter((element) => element.tag === tag);
  const childrenOf = (tag) => elements.filter(({ parents }) => parents[0] === tag);
  const resource = (resid) => elements.find(({ id, parents }) => id === resid && parents.includes("Resources"));
  const fileAt = (url) => path.join(folder, url.slice(address.length));

  test("has the package's version, and its parts in the schema's order", () => {
    expect(all("Version")[0].text).toBe(`${version}.0`);
    expect(all("Id")[0].text).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    expect(
      childrenOf("OfficeApp")
        .map(({ tag }) => tag)
        .join(" "),
    ).toBe(
      "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl " +
        "Hosts Requirements DefaultSettings Permissions VersionOverrides",
    );
    expect(all("Description")[0].DefaultValue.length).toBeLessThanOrEqual(250);
  });

  test("resolves every resid to a resource of the right kind, and has no other", () => {
    const uses = elements.filter(({ resid }) => resid);
    const kinds = { "bt:Image": "bt:Images", Description: "bt:LongStrings", SourceLocation: "bt:Urls" };
    Object.assign(kinds, { Runtime: "bt:Urls", FunctionFile: "bt:Urls" });
    expect(uses.map(({ resid }) => resource(resid)?.parents[0])).toEqual(
      uses.map(({ tag }) => kinds[tag] ?? "bt:ShortStrings"),
    );
    const declared = elements.filter(({ parents }) => parents[1] === "Resources").map(({ id }) => id);
    expect(declared.sort()).toEqual([...new Set(uses.map(({ resid }) => resid))].sort());
    expect(declared.filter((id) => id.length > 32)).toEqual([]);
  });

  test("names only files of the build, and icons of the stated size", () => {
    const urls = elements.map(({ DefaultValue }) => DefaultValue).filter((value) => value?.includes("://"));
    expect(urls.length).toBeGreaterThan(8);
    expect(urls.filter((url) => !url.startsWith(address) || !existsSync(fileAt(url)))).toEqual([]);
    const icons = [
      ...childrenOf("Icon").map(({ resid, size }) => [resource(resid).DefaultValue, Number(size)]),
      [all("IconUrl")[0].DefaultValue, 32],
      [all("HighResolutionIconUrl")[0].DefaultValue, 64],
    ];
    const widthOf = (url) => readFileSync(fileAt(url)).readUInt32BE(16);
    expect(icons.map(([url]) => [url, widthOf(url)])).toEqual(icons);
  });

  test("runs the pane and the CRHO formulas in one long-lived runtime, on Excel 2021", () => {
    expect(all("Set").map(({ Name, MinVersion }) => `${Name} ${MinVersion}`)).toEqual([
      "SharedRuntime 1.1",
      "ExcelApi 1.14",
    ]);
    expect(childrenOf("Host").map(({ tag }) => tag)).toEqual(["Runtimes", "AllFormFactors", "DesktopFormFactor"]);
    const [{ resid, lifetime }] = all("Runtime");
    const pages = [...childrenOf("Page"), ...childrenOf("Action"), ...all("FunctionFile")];
    expect([lifetime, ...pages.map((page) => page.resid)]).toEqual(["long", resid, resid, resid]);
    expect(resource(all("Namespace")[0].resid).DefaultValue).toBe("CRHO");
  });
});

test("a release answers a formula, under the policy that it asks its host to send", async () => {
  const { excel, page, errors } = await site.openInExcel();
  expect([await excel.formula("TERMCOUNT", 16, 2), errors]).toEqual([136, []]);
  const policy = await page.getAttribute('meta[http-equiv="Content-Security-Policy"]', "content");
  expect(policy).toMatch(/^default-src 'none';.* connect-src 'self';/);
  expect(readFileSync(path.join(RELEASE, "headers.txt"), "utf8")).toContain(`Content-Security-Policy: ${policy}\n`);
});

test("a release carries the licences of what it bundles, and no copy of office.js", () => {
  const notices = readFileSync(path.join(RELEASE, "site", "THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["highs", "react", "@fluentui/react-button", "comlink"]) expect(notices).toContain(`\n${name} `);
  expect(notices).not.toContain("@microsoft/office-js");
});

test.each([
  ["http://tools.example.com/", /only from an https/],
  ["tools.example.com", /only from an https/],
  ["https://tools.example.com/index.html", /address of a folder/],
  ["https://tools.example.com/?a=1", /address of a folder/],
])("a release for %s is refused", (address, message) => {
  const out = path.join(scratch, "refused");
  expect([release(address, "--out", out), existsSync(out)]).toMatchObject([
    { status: 1, stderr: expect.stringMatching(message) },
    false,
  ]);
});

test("a release leaves a folder of other files alone", () => {
  const out = mkdtempSync(path.join(scratch, "mine-"));
  writeFileSync(path.join(out, "manifest.xml"), "mine");
  expect([release(ADDRESS, "--out", out).status, readdirSync(out)]).toEqual([1, ["manifest.xml"]]);
});

/** `npm run release -- ADDRESS` builds the site and a manifest for that address, ready for an administrator. */
const fs = require("node:fs");
const path = require("node:path");
const { promisify } = require("node:util");
const { InvalidArgumentError, program } = require("commander");
const { version } = require("../package.json");
const { root } = require("../webpack/common");
const { responseHeaders } = require("../webpack/policy");

const DEVELOPMENT_ADDRESS = "https://localhost:3000/";

/** The address of the site's folder, ending in a slash. */
function parseAddress(text) {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.protocol !== "https:") throw new InvalidArgumentError("Office loads add-ins only from an https:// address.");
  if (url.search || url.hash || url.username || url.password || /\.(html?|xml)$/i.test(url.pathname)) {
    throw new InvalidArgumentError("Give the address of a folder, with no file name, query or password.");
  }
  return url.origin + url.pathname.replace(/\/*$/, "/");
}

function manifestFor(address) {
  // Excel fetches the formulas' help anew when this changes. It takes up to four numbers, and no suffix.
  const numbers = /^\d+\.\d+\.\d+/.exec(version)[0];
  return fs
    .readFileSync(path.join(root, "manifest.xml"), "utf8")
    .replace(/<!--.*?-->\s*/s, "")
    .replace(/<Version>.*<\/Version>/, `<Version>${numbers}.0</Version>`)
    .replaceAll(DEVELOPMENT_ADDRESS, () => address.replaceAll("&", "&amp;"));
}

async function buildSite(folder) {
  const config = require("../webpack/addin")({}, { mode: "production" });
  const stats = await promisify(require("webpack"))({ ...config, output: { ...config.output, path: folder } });
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
}

async function release(address, { out }) {
  const [site, manifest, headers] = ["site", "manifest.xml", "headers.txt"].map((name) => path.resolve(out, name));
  // The build empties the site's folder, and the project's own manifest is the template.
  const isOurs = !fs.existsSync(out) || fs.existsSync(headers) || fs.readdirSync(out).length === 0;
  if (!isOurs) program.error(`${out} holds other files. Give --out an empty folder, or that of an earlier release.`);
  const lines = Object.entries(responseHeaders).map(([name, value]) => `${name}: ${value}\n`);
  fs.mkdirSync(out, { recursive: true });
  fs.writeFileSync(headers, lines.join(""));
  // A failed build must not leave an earlier manifest beside it.
  fs.rmSync(manifest, { force: true });
  await buildSite(site);
  fs.writeFileSync(manifest, manifestFor(address));
  console.log(`CRHO ${version} is ready for ${address}
  1. Copy the contents of ${site} to that address.
  2. Have the server send the headers in ${headers} with every file.
  3. Upload ${manifest} in the Microsoft 365 admin center.
docs/deployment.md has the details.`);
}

program
  .name("npm run release --")
  .argument("<address>", "where the site will be served, such as https://tools.example.com/crho/", parseAddress)
  .option("--out <folder>", "where to write the release", path.join(root, "release"))
  .showHelpAfterError()
  .action(release)
  .parseAsync()
  .catch((error) => program.showHelpAfterError(false).error(error.message));

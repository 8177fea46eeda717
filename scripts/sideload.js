/** `npm start` serves the add-in over HTTPS and opens it in Excel; `npm stop` undoes both. */
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { root } = require("../webpack/common");
const { responseHeaders } = require("../webpack/policy");

// Fetched on first use, since they are larger than the rest of the project's tools together.
const TOOLS = ["office-addin-debugging@7.0.0", "office-addin-dev-certs@3.0.0", "office-addin-usage-data@3.0.0"];
/** As in manifest.xml. */
const PORT = 3000;
const CERTIFICATES = path.join(os.homedir(), ".office-addin-dev-certs");

function runTool(...command) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this as "npm start" or "npm stop".');
  const packages = TOOLS.map((tool) => `--package=${tool}`);
  const options = { cwd: root, stdio: "inherit" };
  const { status } = spawnSync(process.execPath, [npm, "exec", "--yes", ...packages, "--", ...command], options);
  if (status !== 0) throw new Error(`${command[0]} failed; its own message is above.`);
}

function start(flags) {
  const hasExcel = process.platform === "win32" || process.platform === "darwin";
  runTool("office-addin-usage-data", "off");
  runTool("office-addin-dev-certs", "install");
  const server = ["--dev-server", "node scripts/sideload.js serve", "--dev-server-port", String(PORT)];
  const target = ["manifest.xml", "desktop", "--app", "excel", "--no-debug", ...(hasExcel ? [] : ["--no-sideload"])];
  runTool("office-addin-debugging", "start", ...target, ...server, ...flags);
  console.log(`The add-in is at https://localhost:${PORT}. In Excel on the web, upload manifest.xml to use it.`);
}

function stop() {
  runTool("office-addin-debugging", "stop", "manifest.xml");
}

/** Rebuilds on every change. The page does not reload itself, since its policy allows no socket. */
function serve() {
  const DevServer = require("webpack-dev-server");
  const compiler = require("webpack")(require("../webpack/addin")({}, { mode: "development" }));
  const [key, cert] = ["key", "crt"].map((type) => fs.readFileSync(path.join(CERTIFICATES, `localhost.${type}`)));
  const quiet = { client: false, hot: false, liveReload: false, webSocketServer: false, static: false };
  const server = { type: "https", options: { key, cert } };
  return new DevServer({ host: "localhost", port: PORT, server, headers: responseHeaders, ...quiet }, compiler).start();
}

async function main([command, ...flags]) {
  const run = new Map(Object.entries({ start, stop, serve })).get(command);
  if (!run) throw new Error('Run "npm start" or "npm stop".');
  await run(flags);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});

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
  // One install script fetches a binary for signing in to Teams, which sideloading does not use and a proxy may block.
  const packages = ["--ignore-scripts", ...TOOLS.map((tool) => `--package=${tool}`)];
  const options = { cwd: root, stdio: "inherit" };
  const { status } = spawnSync(process.execPath, [npm, "exec", "--yes", ...packages, "--", ...command], options);
  if (status !== 0) throw new Error(`${command[0]} failed; its own message is above.`);
}

/** Microsoft's tool starts Excel, and the server beside it, only where there is one. */
const HAS_EXCEL = process.platform === "win32" || process.platform === "darwin";

async function start(flags) {
  console.log("The first start fetches Microsoft's sideloading tools, which takes a minute or two.");
  runTool("office-addin-usage-data", "off");
  runTool("office-addin-dev-certs", "install");
  if (!HAS_EXCEL) {
    await serve();
    return console.log("Upload manifest.xml in Excel on the web to use the add-in. Ctrl+C stops the server.");
  }
  // `npm stop` ends only the process that was started, so on a Mac the server must replace its shell.
  const command = `${process.platform === "win32" ? "" : "exec "}node scripts/sideload.js serve`;
  const server = ["--dev-server", command, "--dev-server-port", String(PORT)];
  runTool(
    "office-addin-debugging",
    "start",
    "manifest.xml",
    "desktop",
    "--app",
    "excel",
    "--no-debug",
    ...server,
    ...flags,
  );
}

function stop() {
  if (HAS_EXCEL) runTool("office-addin-debugging", "stop", "manifest.xml");
  else console.log('Here the server runs in the terminal of "npm start". Press Ctrl+C there.');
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

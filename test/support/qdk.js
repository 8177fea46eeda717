// qsharp-lang is an ES module that Jest cannot load, so it runs here, from standard input to standard output.
const { readFileSync } = require("node:fs");
const path = require("node:path");

async function main() {
  const { programs, shots } = JSON.parse(readFileSync(0, "utf8"));
  const qdk = await import("qsharp-lang");
  const wasm = readFileSync(path.join(__dirname, "../../node_modules/qsharp-lang/lib/web/qsc_wasm_bg.wasm"));
  await qdk.loadWasmModule(wasm.buffer.slice(wasm.byteOffset, wasm.byteOffset + wasm.length));
  const compiler = await qdk.getCompiler();
  const outcomes = [];
  for (const text of programs) {
    const events = new qdk.QscEventTarget(true);
    const program = { sources: [["circuit.qasm", text]], languageFeatures: [], projectType: "openqasm" };
    try {
      await compiler.run(program, "", shots, events);
      const results = events.getResults();
      const failed = results.find(({ success }) => !success);
      outcomes.push(failed ? { error: JSON.stringify(failed.result) } : { shots: results.map(({ result }) => result) });
    } catch (error) {
      outcomes.push({ error: String(error) });
    }
  }
  process.stdout.write(JSON.stringify(outcomes));
}

main();

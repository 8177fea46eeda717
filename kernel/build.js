// Compiles x-mixer.ts into a TypeScript module, so that no bundle has to find a .wasm file. --check only compares.
const { readFileSync, writeFileSync } = require("node:fs");
const path = require("node:path");

const GENERATED = path.join(__dirname, "../src/quantum/x-mixer.generated.ts");

async function main() {
  const asc = await import("assemblyscript/asc");
  const source = readFileSync(path.join(__dirname, "x-mixer.ts"), "utf8");
  const options = { optimizeLevel: 3, enable: ["simd"], runtime: "stub", importMemory: true, noAssert: true };
  const { error, stderr, binary } = await asc.compileString(source, options);
  if (error) throw new Error(stderr.toString());
  const base64 = Buffer.from(binary).toString("base64");
  const text = `// Generated from kernel/x-mixer.ts by "npm run build:kernel".\nexport const X_MIXER_WASM =\n  "${base64}";\n`;
  if (!process.argv.includes("--check")) writeFileSync(GENERATED, text);
  else if (!readFileSync(GENERATED, "utf8").includes(`"${base64}"`)) {
    throw new Error('src/quantum/x-mixer.generated.ts is out of date. Run "npm run build:kernel".');
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});

/** `npm run bench`, or `npm run bench -- solver quantum` for some. Fails where a target is missed. */
import os from "node:os";
import { Missing } from "../test/support/shared";
import { type Measurement, skipped } from "./measurement";

const BENCHMARKS: Record<string, () => Promise<{ run(): Promise<Measurement[]> }>> = {
  solver: () => import("./solver"),
  generality: () => import("./generality"),
  gaps: () => import("./gaps"),
  bounds: () => import("./bounds"),
  quantum: () => import("./quantum"),
  "quantum-runs": () => import("./quantum-runs"),
  "quantum-studies": () => import("./quantum-studies"),
  formulas: () => import("./formulas"),
  day: () => import("./day"),
  stress: () => import("./stress"),
  reading: () => import("./reading"),
};

async function measurementsOf(name: string): Promise<Measurement[]> {
  try {
    return await (await BENCHMARKS[name]()).run();
  } catch (error) {
    if (error instanceof Missing) return [skipped(`All of ${name}`, error.message)];
    throw error;
  }
}

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !(name in BENCHMARKS));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". They are ${Object.keys(BENCHMARKS).join(", ")}.`);
  console.log(`${os.availableParallelism()} cores, ${os.cpus()[0].model}, Node ${process.versions.node}`);
  for (const name of names) {
    console.log(`\n## ${name}\n\n| Measure | Measured | Target |\n|---|---|---|`);
    for (const { name: measure, measured, target } of await measurementsOf(name)) {
      console.log(`| ${measure} | ${measured} | ${target ? `${target.text}: ${target.met ? "met" : "MISSED"}` : ""} |`);
      if (target && !target.met) process.exitCode = 1;
    }
  }
}

void main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS));

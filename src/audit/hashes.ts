import type { Book } from "../book/types";
import { hashRows } from "../tables/hash";
import type { OutputTable } from "../tables/layout";
import { nameKey } from "../tables/names";
import { tableOf } from "../report/table";

const CONTENTS = {
  Inventory: ["Inventory"],
  "CSA terms": ["Agreements", "Haircuts", "Limits"],
  Requirements: ["Requirements"],
  Posted: ["Posted"],
  "Settings and FX": ["Settings", "FX"],
};

// These say where a row stood, not what it holds.
const POSITIONAL = new Set(["Source Cell", "Rule", "Limit"]);

function contentOf({ title, columns, rows }: OutputTable): string[][] {
  return rows.map((row) => {
    const cells = columns.flatMap(({ header }, c) => {
      const text = nameKey(String(row[c] ?? ""));
      return POSITIONAL.has(header) || !text ? [] : [`${header}=${text.split("; ").sort().join("; ")}`];
    });
    return [title, ...cells.sort()];
  });
}

/** Equal for two books with the same content, whatever their row order, case, spacing or number formats. */
export function hashesTable({ agreements }: Book, inputs: readonly OutputTable[]): OutputTable {
  const ofTables = Object.entries(CONTENTS).map(([name, titles]) => ({
    name,
    rows: inputs.filter(({ title }) => titles.includes(title)).flatMap(contentOf),
  }));
  const ofFiles = (["crif", "simm"] as const).map((file) => ({
    name: file.toUpperCase(),
    rows: [...new Set(agreements.flatMap(({ requirement }) => requirement.hashes[file] ?? []))].map((hash) => [hash]),
  }));
  return tableOf(
    "Hashes",
    [...ofTables, ...ofFiles],
    [
      ["Of", "text", ({ name }) => name],
      ["SHA-256", "text", ({ rows }) => (rows.length ? hashRows(rows) : "None")],
    ],
  );
}

import type { Book } from "../../book/types";
import { tableOf } from "../../report/table";
import type { OutputTable } from "../../tables/layout";
import { contentOf, hashRows, nameKey } from "../container/text";
import type { InputTable } from "./input-tables";
import { GROUP_PREFIX } from "./inputs";

/** Every audit lists these. Another is listed only where the book has rows for it. */
const ALWAYS_LISTED = ["Inventory", "CSA terms", "Requirements", "Posted", "Settings and FX"];

/** The index of each column that says what a row holds, under the name by which it is hashed. */
function hashedColumns({ columns, rows, numberedAs }: InputTable): Map<string, number> {
  const hashed = new Map<string, number>();
  columns.forEach(({ header }, c) => {
    if (header === numberedAs || header.startsWith("Source Cell")) return;
    // What follows a colon is the user's name for a column, in the user's case and spacing.
    const name = header.replace(/(?<=: ).*/s, nameKey);
    if (!header.startsWith(GROUP_PREFIX)) return hashed.set(name, c);
    // "Group: Issuer" adds nothing where it repeats Issuer.
    const groupBy = header.slice(GROUP_PREFIX.length);
    const twin = columns.findIndex((column) => column.header === groupBy && column.format === "text");
    if (twin < 0 || rows.some((row) => (row[twin] ?? "") !== (row[c] ?? ""))) hashed.set(name, c);
  });
  return hashed;
}

function contentsOf(table: InputTable): string[][] {
  const hashed = hashedColumns(table);
  const [headers, indexes] = [[...hashed.keys()], [...hashed.values()]];
  return table.rows.map((row) =>
    contentOf(
      table.title,
      headers,
      indexes.map((c) => row[c]),
    ),
  );
}

/** Equal for two books with the same content, whatever their row order, case, spacing or number formats. */
export function hashesTable({ agreements }: Book, inputs: readonly InputTable[]): OutputTable {
  const names = new Set([...ALWAYS_LISTED, ...inputs.filter(({ rows }) => rows.length).map(({ hash }) => hash)]);
  const ofTables = [...names].map((name) => ({
    name,
    rows: inputs.filter(({ hash }) => hash === name).flatMap(contentsOf),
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

/** The audit pack: a run's sheets as JSON, with a row as an object keyed by its headers. */
import * as z from "zod/mini";
import type { OutputSheet } from "../tables/layout";
import { storedOf, type StoredSheet } from "./container/stored";
import { FORMAT_VERSION } from "./format-2/record";

const FORMAT = "crho-audit";

const envelope = z.object({ format: z.literal(FORMAT), formatVersion: z.unknown() });
const rows = z.array(z.record(z.string(), z.union([z.string(), z.number(), z.null()])));
const contents = z.object({
  sheets: z.record(z.string(), z.object({ notes: z.array(z.string()), tables: z.record(z.string(), rows) })),
});

/** `sheets` are those of `resultSheets`. Each row has a line of its own, for `grep` and `diff`. */
export function auditPack(sheets: readonly OutputSheet[]): string {
  const block = (open: string, lines: readonly string[], close: string, depth: number): string =>
    `${open}${lines.map((line) => `\n${"  ".repeat(depth + 1)}${line}`).join(",")}\n${"  ".repeat(depth)}${close}`;
  const json = (value: unknown): string => JSON.stringify(value);
  const entries = sheets.map(storedOf).map(({ name, notes, tables }) => {
    const byTitle = tables.map((table) => `${json(table.title)}: ${block("[", table.rows.map(json), "]", 4)}`);
    const parts = [`"notes": ${block("[", notes.map(json), "]", 3)}`, `"tables": ${block("{", byTitle, "}", 3)}`];
    return `${json(name)}: ${block("{", parts, "}", 2)}`;
  });
  const fields = [
    `"format": "${FORMAT}"`,
    `"formatVersion": ${FORMAT_VERSION}`,
    `"sheets": ${block("{", entries, "}", 1)}`,
  ];
  return `${block("{", fields, "}", 0)}\n`;
}

export function unknownFormat(version: unknown): string {
  return `This audit is in format ${String(version)}, and this release reads formats 1 to ${FORMAT_VERSION}. Use a later release of CRHO.`;
}

/** The sheets of a pack, or why it cannot be read. */
export function readPack(text: string, versions: readonly unknown[]): StoredSheet[] | string {
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    return `This is not an audit pack: it is not JSON (${(error as Error).message}).`;
  }
  const head = envelope.safeParse(data);
  if (!head.success)
    return `This is not an audit pack. One is written by Export audit, or by "crho optimize --audit FILE.json".`;
  if (!versions.includes(head.data.formatVersion)) return unknownFormat(head.data.formatVersion);
  const body = contents.safeParse(data);
  if (!body.success) return `The audit pack is damaged at ${body.error.issues[0].path.join(".")}.`;
  return Object.entries(body.data.sheets).map(([name, { notes, tables }]) => ({
    name,
    notes,
    place: { table: name, sheet: name },
    tables: Object.entries(tables).map(([title, records]) => ({
      title,
      headers: [...new Set(records.flatMap(Object.keys))],
      rows: records,
      placeOf: (row, header) => ({
        table: title,
        sheet: name,
        cell: row === undefined ? undefined : `${title}[${row}]${header ? `.${header}` : ""}`,
      }),
    })),
  }));
}

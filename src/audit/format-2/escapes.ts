/**
 * Lets a sheet carry any text exactly. A character that a spreadsheet would refuse or trim is written as its code, as
 * in `AB⟨U+001A⟩`. A text too long for its cell is cut short and marked, and kept whole in the table Long Text.
 */
import { tableOf } from "../../report/table";
import type { OutputSheet, OutputTable, OutputValue } from "../../tables/layout";
import { LONGEST_TEXT } from "../container/checksums";
import { rowsOf } from "../container/fields";
import { AUDIT_SHEETS, findTable, type StoredSheet, type StoredTable } from "../container/stored";
import { lookupBy, sha256 } from "../container/text";

const LONG_TEXT = "Long Text";
/** Excel's limit for the header of a table. */
const LONGEST_HEADER = 255;
const CODE_LENGTH = "⟨U+0000⟩".length;
const SHOWN_OF_LONG_TEXT = 24;

// The last case keeps a user's own "⟨U+" and "⟨text" from being read as ours.
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]|^\s|\s$|⟨(?=U\+|text )/gu;
const CODE = /⟨U\+([0-9A-F]{4})⟩/g;
const LONG_MARK = /⟨text ([0-9a-f]{32})⟩$/;

const escapeText = (text: string): string =>
  text.replace(UNSAFE, (character) => `⟨U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}⟩`);

const unescapeText = (text: string): string =>
  text.replace(CODE, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function longTextTable(texts: ReadonlyMap<string, string>): OutputTable {
  const size = LONGEST_TEXT / CODE_LENGTH;
  const pieces = [...texts].flatMap(([key, text]) =>
    Array.from({ length: Math.ceil(text.length / size) }, (_, n) => ({
      key,
      n,
      text: text.slice(n * size, (n + 1) * size),
    })),
  );
  return tableOf(LONG_TEXT, pieces, [
    ["Key", "text", ({ key }) => key],
    ["Piece", "integer", ({ n }) => n + 1],
    ["Text", "text", ({ text }) => escapeText(text)],
  ]);
}

/** Escapes every cell and header. */
export function escapeSheets(sheets: readonly OutputSheet[]): OutputSheet[] {
  const longTexts = new Map<string, string>();
  function fitted(text: string, longest: number): string {
    const escaped = escapeText(text);
    if (escaped.length <= longest) return escaped;
    const key = sha256(escaped).slice(0, 32);
    longTexts.set(key, text);
    return `${escapeText(text.slice(0, SHOWN_OF_LONG_TEXT))}…⟨text ${key}⟩`;
  }
  const escapeTable = (table: OutputTable): OutputTable => {
    // Excel renames a header that differs from an earlier one only in case, so that one is cut short and marked too.
    const keys = table.columns.map(({ header }) => header.toLowerCase());
    return {
      ...table,
      columns: table.columns.map((column, c) => ({
        ...column,
        header: fitted(column.header, keys.indexOf(keys[c]) < c ? 0 : LONGEST_HEADER),
      })),
      rows: table.rows.map((row) =>
        row.map((value) => (typeof value === "string" ? fitted(value, LONGEST_TEXT) : value)),
      ),
    };
  };
  const escaped = sheets.map((sheet) => ({ ...sheet, tables: sheet.tables.map(escapeTable) }));
  const inputs = escaped.find(({ name }) => name === AUDIT_SHEETS.inputs);
  if (longTexts.size) inputs?.tables.push(longTextTable(longTexts));
  return escaped;
}

/** The cells and headers as they were before `escapeSheets`. Throws Damage. */
export function unescapeSheets(sheets: readonly StoredSheet[]): StoredSheet[] {
  const pieces = rowsOf(findTable(sheets, AUDIT_SHEETS.inputs, LONG_TEXT)).sort(
    (a, b) => a.number("Piece") - b.number("Piece"),
  );
  const piecesOf = lookupBy(pieces, (piece) => piece.text("Key"));
  const isEscaped = (value: OutputValue): value is string => typeof value === "string" && value.includes("⟨");
  function whole(text: string): string {
    const own = piecesOf(LONG_MARK.exec(text)?.[1] ?? "");
    return own.length ? own.map((piece) => unescapeText(piece.text("Text"))).join("") : unescapeText(text);
  }
  function unescapeTable(table: StoredTable): StoredTable {
    if (!table.headers.some(isEscaped) && !table.rows.some((row) => Object.values(row).some(isEscaped))) return table;
    const headers = table.headers.map(whole);
    const plain = (value: OutputValue): OutputValue => (isEscaped(value) ? whole(value) : value);
    return {
      title: table.title,
      headers,
      rows: table.rows.map((row) =>
        Object.fromEntries(headers.map((header, c) => [header, plain(row[table.headers[c]])])),
      ),
      placeOf: (row, header) => table.placeOf(row, header && (table.headers[headers.indexOf(header)] ?? header)),
    };
  }
  return sheets.map((sheet) => ({ ...sheet, tables: sheet.tables.map(unescapeTable) }));
}

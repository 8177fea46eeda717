import Papa from "papaparse";
import { MAX_ROWS } from "../../tables/limits";
import { isEmpty } from "../../tables/values/cells";
import type { Sheet } from "../../tables/workbook";
import { FileError } from "./read-error";

const DELIMITERS = [",", ";", "\t", "|"];
/** Parsing stops here, where no number of titles and subtotals could leave a table within the limit. */
const MOST_FILLED_ROWS = 1.25 * MAX_ROWS;
/** Of a longer file, enough is kept to tell whether it holds one of the book's tables. */
const ROWS_KEPT_OF_LONGER = 100;

/** What Windows-1252 has at 0x80 to 0x9F. Some versions of Node decode that range as Latin-1 instead. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-16 shows itself by its byte-order mark, or by a zero in every other byte. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 200);
  const zeros = (parity: number): number => start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  return zeros(1) > start.length / 4 ? "utf-16le" : zeros(0) > start.length / 4 ? "utf-16be" : null;
}

function decode(bytes: Uint8Array): { text: string; guessed: boolean } {
  const order = utf16Order(bytes);
  if (order) return { text: new TextDecoder(order).decode(bytes), guessed: false };
  const strict = new TextDecoder("utf-8", { fatal: true });
  const decodePart = (part: Uint8Array): string | null => {
    try {
      return strict.decode(part);
    } catch {
      return null;
    }
  };
  const windows = (part: Uint8Array): string =>
    new TextDecoder("windows-1252").decode(part).replace(/[\x80-\x9f]/g, (c) => WINDOWS_EXTRAS[c.charCodeAt(0) - 0x80]);
  const whole = decodePart(bytes);
  if (whole !== null) return { text: whole, guessed: false };
  // Line by line, since rows from Excel are often appended to a UTF-8 file.
  const lines: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const line = bytes.subarray(start, bytes.indexOf(0x0a, start) + 1 || bytes.length);
    lines.push(decodePart(line) ?? windows(line));
    start += line.length;
  }
  return { text: lines.join(""), guessed: true };
}

/**
 * The delimiter that splits most lines into the same number of fields. A header has no decimal commas and no lists,
 * so a delimiter counts only with a line of words of that width.
 */
function delimiterOf(text: string): string {
  const merit = (delimiter: string): number => {
    const rows = Papa.parse<string[]>(text.slice(0, 65_536), { delimiter, newline: "\n", preview: 200 }).data;
    const widths = rows.map((row) => row.length);
    const wordsIn = (row: string[]): number => row.filter((field) => /^[^\d"][^"]{0,40}$/.test(field.trim())).length;
    const headerMerit = (row: string[]): number => {
      const isHeader = row.length > 1 && wordsIn(row) > 0 && !row.some((field) => /[;\t]/.test(field.trim()));
      return isHeader ? wordsIn(row) * widths.filter((width) => width === row.length).length : 0;
    };
    return Math.max(0, ...rows.slice(0, 40).map(headerMerit));
  };
  const merits = DELIMITERS.map(merit);
  return DELIMITERS[merits.indexOf(Math.max(...merits))];
}

/** A space typed after the delimiter would hide the quote that follows it. */
function withQuotesUnpadded(text: string, delimiter: string): string {
  if (!text.includes(`${delimiter} `)) return text;
  return text.replace(/ {0,40}("[^"]*")/g, (padded, field: string, at: number) =>
    text[at - 1] === delimiter ? field : padded,
  );
}

function countLines(text: string, from: number): number {
  let count = 0;
  for (let at = from; at < text.length; at = text.indexOf("\n", at) + 1 || text.length) count++;
  return count;
}

function parseRows(file: string, text: string, delimiter: string): Pick<Sheet, "rows" | "partial"> {
  const rows: string[][] = [];
  let filled = 0;
  let partial: Sheet["partial"];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data: row, errors, meta }, parser) {
      rows.push(row);
      if (errors.some(({ type }) => type === "Quotes")) {
        throw new FileError(
          file,
          `has a quotation mark in row ${rows.length} that is not closed where its field ends. Close it, and double any quotation mark inside the field.`,
        );
      }
      if (row.every(isEmpty) || ++filled <= MOST_FILLED_ROWS) return;
      partial = { rowCount: rows.length + countLines(text, meta.cursor), columnCount: row.length };
      parser.abort();
    },
  });
  return partial ? { rows: rows.slice(0, ROWS_KEPT_OF_LONGER), partial } : { rows };
}

/** One CSV file as a sheet of text: UTF-8, UTF-16 or Windows-1252, with commas, semicolons, tabs or bars. */
export function sheetFromCsv(file: string, name: string, bytes: Uint8Array): Sheet {
  const { text: raw, guessed } = decode(bytes);
  const decoded = raw
    .replace(/\r+\n|\r/g, "\n")
    // eslint-disable-next-line no-control-regex -- old programs end a file with Ctrl-Z, or pad it with zeros
    .replace(/[\0\x1a]{1,4096}\n?$/, "");
  if (decoded.includes("\0")) throw new FileError(file, "is not a text file. Save it as CSV UTF-8 or as .xlsx.");
  const declared = /^"?sep=(.)"?[^\S\n]*\n/i.exec(decoded);
  const text = decoded.slice(declared?.[0].length ?? 0);
  const delimiter = declared && DELIMITERS.includes(declared[1]) ? declared[1] : delimiterOf(text);
  const cells = parseRows(file, withQuotesUnpadded(text, delimiter), delimiter);
  return { name, origin: { row: 0, column: 0 }, ...cells, delimiter, encodingGuessed: guessed };
}

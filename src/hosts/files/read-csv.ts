import Papa from "papaparse";
import { MAX_ROWS } from "../../tables/limits";
import { isEmpty } from "../../tables/values/cells";
import type { Sheet } from "../../tables/workbook";
import { FileError } from "./read-error";

const DELIMITERS = [",", ";", "\t", "|"];
/** With more rows than this that are not empty, a table is over the limit even without its titles and subtotals. */
const MOST_FILLED_ROWS = 1.25 * MAX_ROWS;
/** Of such a file, enough is kept to tell whether it holds one of the book's tables. */
const ROWS_KEPT_OF_OVERLONG = 100;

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

interface ParsedCsv extends Pick<Sheet, "delimiter" | "encodingGuessed"> {
  readonly rows: string[][];
  /** The first with a quotation mark that is not closed, counted from 0. */
  readonly brokenRow?: number;
}

/** A column with more different texts than this holds identifiers or amounts, which are not worth sharing. */
const MOST_SHARED = 5_000;

/** Equal fields of a column become one string, which saves most of a long file's memory, and time with it. */
function rowsOf(text: string, delimiter: string): Pick<ParsedCsv, "rows" | "brokenRow"> {
  const rows: string[][] = [];
  const seenByColumn: Map<string, string>[] = [];
  let brokenRow: number | undefined;
  const step = ({ data: fields, errors }: Papa.ParseStepResult<string[]>): void => {
    if (errors.some(({ type }) => type === "Quotes")) brokenRow ??= rows.length;
    for (let column = 0; column < fields.length; column++) {
      const seen = (seenByColumn[column] ??= new Map());
      if (seen.size === MOST_SHARED) continue;
      const shared = seen.get(fields[column]);
      if (shared === undefined) seen.set(fields[column], fields[column]);
      else fields[column] = shared;
    }
    rows.push(fields);
  };
  Papa.parse<string[]>(text, { delimiter, newline: "\n", step });
  return { rows, brokenRow };
}

/** Old programs end a file with Ctrl-Z, or pad it with zeros. */
function withoutEndMarks(text: string): string {
  // eslint-disable-next-line no-control-regex -- those are the marks
  const marks = /[\0\x1a]{1,4096}\n?$/.exec(text.slice(-4097));
  return marks ? text.slice(0, -marks[0].length) : text;
}

function parse(file: string, bytes: Uint8Array): ParsedCsv {
  const { text: raw, guessed } = decode(bytes);
  const decoded = withoutEndMarks(raw.replace(/\r+\n|\r/g, "\n"));
  if (decoded.includes("\0")) throw new FileError(file, "is not a text file. Save it as CSV UTF-8 or as .xlsx.");
  const declared = /^"?sep=(.)"?[^\S\n]*\n/i.exec(decoded);
  const text = decoded.slice(declared?.[0].length ?? 0);
  const delimiter = declared && DELIMITERS.includes(declared[1]) ? declared[1] : delimiterOf(text);
  return { ...rowsOf(withQuotesUnpadded(text, delimiter), delimiter), delimiter, encodingGuessed: guessed };
}

/** Where each line starts. */
function lineStarts(bytes: Uint8Array): number[] {
  const lineEnd = bytes.includes(0x0a) ? 0x0a : 0x0d;
  const starts: number[] = [];
  for (let at = 0; at < bytes.length; at = bytes.indexOf(lineEnd, at) + 1 || bytes.length) starts.push(at);
  return starts;
}

/** Parses the start of a long file, and then more of it, until that alone is seen to have too many rows. */
function startOfOverlong(file: string, bytes: Uint8Array): (ParsedCsv & Pick<Sheet, "partial">) | undefined {
  const starts = lineStarts(bytes);
  for (let lines = MOST_FILLED_ROWS + 1_000; lines < starts.length; lines *= 3) {
    const { rows, ...form } = parse(file, bytes.subarray(0, starts[lines]));
    if (rows.filter((row) => !row.every(isEmpty)).length <= MOST_FILLED_ROWS) continue;
    const kept = rows.slice(0, ROWS_KEPT_OF_OVERLONG);
    const partial = { rowCount: starts.length, columnCount: Math.max(...kept.map(({ length }) => length)) };
    // A field of several lines may have been cut in two, which is no fault of the file's.
    return { ...form, rows: kept, partial, brokenRow: undefined };
  }
}

/** One CSV file as a sheet of text: UTF-8, UTF-16 or Windows-1252, with commas, semicolons, tabs or bars. */
export function sheetFromCsv(file: string, name: string, bytes: Uint8Array): Sheet {
  const { brokenRow, ...content } = startOfOverlong(file, bytes) ?? parse(file, bytes);
  if (brokenRow !== undefined) {
    throw new FileError(
      file,
      `has a quotation mark in row ${brokenRow + 1} that is not closed where its field ends. Close it, and double any quotation mark inside the field.`,
    );
  }
  return { name, origin: { row: 0, column: 0 }, ...content };
}

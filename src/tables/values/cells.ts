import { oncePerText } from "../once-per-text";
import type { Cell, ErrorCell, FormattedNumber } from "../workbook";

const UNTIDY = /[^\x21-\x7e ]|^[ '"=`]| $| {2}/;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;
/** A data vendor's "#N/A Field Not Applicable" says that there is no value. Its other #N/A texts are errors. */
const BLANK = /^(?:[-–—]{0,3}|null|\(blank\)|\\N|(?:#N\/A )?(?:n\/a|n\.a\.?|(?:field )?not applicable))$/i;

/** Excel's and LibreOffice's error values as a CSV file spells them, in the commonest languages. */
const ERROR_TEXT =
  /^(?:#(?:N\/A\b.*|NV|N\/[BD]|NAME\?|NOM\s?\?|GETTING_DATA|[¡¿]?[A-ZÀ-Ý/0]{3,12}[!?])|#{3,}|Err:\d{3})$/i;

export const isFormatted = (cell: Cell): cell is FormattedNumber =>
  typeof cell === "object" && cell !== null && "value" in cell;

const isErrorCell = (cell: Cell): cell is ErrorCell => typeof cell === "object" && cell !== null && "error" in cell;

/** By character code. No blank and no error value starts with a digit, or with a letter other than E, F and N. */
const PLAIN_STARTS = Array.from({ length: 128 }, (_, code) => /[\da-dg-mo-z]/i.test(String.fromCharCode(code)));

/** Settles most cells without a pattern, which matters since each is looked at several times. */
const startsPlainly = (text: string): boolean => text !== "" && PLAIN_STARTS[text.charCodeAt(0)];

/** Trims, and drops what exports add to keep text as text: a leading apostrophe, or quotes or `="…"` around it. */
function tidy(text: string): string {
  if (!UNTIDY.test(text)) return text;
  const plain = text.normalize("NFC").replace(INVISIBLE, "").replace(/\s+/g, " ").trim();
  return plain
    .replace(/^="(.*)"$/, "$1")
    .replace(/^(['"`])([\w.-]+)\1$/, "$2")
    .replace(/^'(?=[\d=+@-])/, "")
    .trim();
}

/** The cell's number, less the binary noise that a formula leaves: 2.9999999999999996 is 3. */
export function cellNumber(cell: Cell): number | null {
  const value = typeof cell === "number" ? cell : isFormatted(cell) ? cell.value : null;
  if (value === null || Number.isInteger(value)) return value;
  // Most figures have few decimals, and so no noise. Rounding shows that much faster than writing them out.
  if (Math.abs(value) < 1e7 && Math.round(value * 1e6) / 1e6 === value) return value;
  const shown = Number(value.toPrecision(15));
  return shown === Number(value.toPrecision(13)) ? shown : value;
}

/** What the cell says, trimmed; "" where it is empty. */
export function cellText(cell: Cell | undefined): string {
  if (typeof cell === "string") return tidy(cell);
  if (cell === null || cell === undefined) return "";
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return isErrorCell(cell) ? cell.error : String(cellNumber(cell));
}

export const isEmpty = (cell: Cell | undefined): boolean =>
  cell === null ||
  cell === undefined ||
  cell === "" ||
  (typeof cell === "string" && !startsPlainly(cell) && tidy(cell) === "");

/** Empty, or marked as having no value: `-`, `n/a`. */
export const isBlank = (cell: Cell | undefined): boolean =>
  cell === null ||
  cell === undefined ||
  cell === "" ||
  (typeof cell === "string" && !startsPlainly(cell) && BLANK.test(tidy(cell)));

/** The error value that the cell holds, if any. */
export function cellError(cell: Cell): string | null {
  if (isErrorCell(cell)) return cell.error;
  return typeof cell === "string" && !startsPlainly(cell) && ERROR_TEXT.test(tidy(cell)) ? tidy(cell) : null;
}

/** `percent` shows 0.02 as 2%; `percent-sign` only prints the sign, and shows 2 as 2%; `thousands` shows 2000 as 2. */
type FormatKind = "percent" | "percent-sign" | "date" | "scientific" | "thousands" | null;

const kindOfFormat = oncePerText((sections): FormatKind => {
  const [format] = sections.split(";");
  const codes = format.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, "");
  if (codes.includes("%")) return "percent";
  if (/"\s*%\s*"|\\%/.test(format)) return "percent-sign";
  if (/[0#],+(?![0#,])/.test(codes)) return "thousands";
  if (/[0#]E[+-]/i.test(codes)) return "scientific";
  return /[dmy]/i.test(codes) && !/[0#?]/.test(codes.replace(/\.0+/, "")) ? "date" : null;
});

export const formatKind = (cell: Cell): FormatKind => (isFormatted(cell) ? kindOfFormat(cell.format) : null);

/** The cell for a message: in quotes, and cut where it is long. */
export function quoted(cell: Cell | undefined): string {
  const text = cellText(cell);
  return `"${text.length > 60 ? `${text.slice(0, 57)}…` : text}"`;
}

/** Which cells link to other sheets, worked out once for the Excel writer and the .xlsx writer. */
import type { PlacedText, SheetGeometry } from "../report/geometry";
import type { OutputSheet } from "../tables/layout";

/** RGB in hex. */
export const LINK_COLOR = "0563C1";

/** Its row and column count from 0. */
export interface PlacedLink {
  readonly row: number;
  readonly column: number;
  readonly text: string;
  readonly sheet: string;
}

export const sheetReference = (sheet: string, range: string): string => `'${sheet.replaceAll("'", "''")}'!${range}`;

const wordCount = (text: string): number => text.split(/\s+/).filter(Boolean).length;

/** A long note is wrapped between its words, onto several rows. */
function linesOfNote({ notes }: OutputSheet, { texts }: SheetGeometry, note: number): PlacedText[] {
  const [start, end] = [note, note + 1].map((count) => wordCount(notes.slice(0, count).join(" ")));
  let words = 0;
  return texts.filter(({ style, text }) => {
    if (style === "title" || style === "heading") return false;
    words += wordCount(text);
    return words > start && words <= end;
  });
}

/** Only text links: Excel would turn a linked number into text. */
export function placeLinks(sheet: OutputSheet, geometry: SheetGeometry): PlacedLink[] {
  return (sheet.links ?? []).flatMap(({ from, to }) => {
    if ("note" in from)
      return linesOfNote(sheet, geometry, from.note).map(({ row, text }) => ({ row, column: 0, text, sheet: to }));
    const { headerRow, values } = geometry.tables[from.table];
    const text = values[from.row][from.column];
    return typeof text === "string" ? [{ row: headerRow + 1 + from.row, column: from.column, text, sheet: to }] : [];
  });
}

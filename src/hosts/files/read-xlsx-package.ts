import { XMLParser } from "fast-xml-parser";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { MAX_FILE_BYTES } from "../../tables/limits";
import { FileError, TOO_LARGE } from "./read-error";

interface Package {
  /** The same archive without compression or pictures, no larger than it declared itself to be. */
  readonly unpacked: Uint8Array;
  /** The program that saved it asked Excel to calculate every formula on opening. */
  readonly awaitsCalculation: boolean;
  /** The Excel tables of the sheet at that place in the workbook. A table's totals row is part of its range. */
  readonly tablesOn: (sheet: number) => { name: string; range: string }[];
}

type Attributes = Readonly<Record<string, string | undefined>>;

const LISTS = ["sheet", "Relationship"];
const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: "",
  removeNSPrefix: true,
  isArray: (name) => LISTS.includes(name),
});

function resolve(from: string, target: string): string {
  return decodeURIComponent(new URL(target, `file:///${from}`).pathname.slice(1));
}

/** Checks the size of an .xlsx file before anything large is unpacked, and finds what the cell reader leaves out. */
export function openPackage(file: string, bytes: Uint8Array): Package {
  let size = 0;
  const names: string[] = [];
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      names.push(name);
      size += originalSize;
      if (size > MAX_FILE_BYTES) throw new FileError(file, TOO_LARGE);
      return /\.(?:rels|xml|vml)$/i.test(name);
    },
  });
  const workbook = names.find((name) => /\/workbook\.xml$/i.test(name));
  if (!workbook) {
    const kind = names.includes("xl/workbook.bin")
      ? "an .xlsb workbook"
      : names.includes("content.xml")
        ? "an OpenDocument file"
        : "a zip archive";
    throw new FileError(
      file,
      `is ${kind}, not an .xlsx workbook. Save the book as .xlsx, or as a folder of CSV files.`,
    );
  }
  const parse = (part: string): ReturnType<XMLParser["parse"]> =>
    parts[part] ? parser.parse(strFromU8(parts[part])) : {};
  const linksOf = (part: string): Attributes[] =>
    parse(part.replace(/[^/]+$/, "_rels/$&.rels")).Relationships?.Relationship ?? [];
  const about = parse(workbook).workbook;
  const sheets: Attributes[] = about.sheets.sheet;
  const sheetLinks = linksOf(workbook);

  return {
    unpacked: zipSync(parts, { level: 0 }),
    awaitsCalculation: ["1", "true"].includes(about.calcPr?.fullCalcOnLoad),
    tablesOn: (index) => {
      const sheet = resolve(workbook, sheetLinks.find(({ Id }) => Id === sheets[index].id)?.Target ?? "");
      return linksOf(sheet).flatMap(({ Type, Target }) => {
        const table: Attributes | undefined = Type?.endsWith("/table")
          ? parse(resolve(sheet, Target ?? "")).table
          : undefined;
        // A table without a header row is only formatting: its header, if any, is on the sheet above it.
        return table?.ref && table.headerRowCount !== "0"
          ? [{ name: table.displayName ?? table.name ?? "", range: table.ref }]
          : [];
      });
    },
  };
}

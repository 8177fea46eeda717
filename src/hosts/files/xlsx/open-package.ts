/** An .xlsx file is a zip archive of XML parts, which name each other in lists of relationships. */
import { unzipSync } from "fflate";
import { MAX_FILE_BYTES } from "../../../tables/limits";
import { FileError, TOO_LARGE } from "../read-error";
import { elementsOf } from "./xml";

export interface Relationship {
  readonly id: string;
  /** The last word of its type, such as `worksheet` or `table`. */
  readonly type: string;
  readonly part: string;
}

export interface Package {
  readonly workbookPart: string;
  /** Unpacks one part. Undefined where the archive lacks it. */
  readonly read: (part: string | undefined) => Uint8Array | undefined;
  readonly relationshipsOf: (part: string) => Relationship[];
}

/** Programs differ in the case of a part's name, and in its slashes. */
const normalized = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

function resolve(from: string, target: string): string {
  return normalized(decodeURIComponent(new URL(target, `file:///${from}`).pathname));
}

function notAWorkbook(file: string, parts: readonly string[]): FileError {
  const kind = parts.includes("xl/workbook.bin")
    ? "an .xlsb workbook"
    : parts.includes("content.xml")
      ? "an OpenDocument file"
      : "a zip archive";
  return new FileError(file, `is ${kind}, not an .xlsx workbook. Save the book as .xlsx, or as a folder of CSV files.`);
}

/** Checks the size of the file before anything is unpacked. */
export function openPackage(file: string, bytes: Uint8Array): Package {
  let size = 0;
  const entries = new Map<string, string>();
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      entries.set(normalized(name), name);
      size += originalSize;
      if (size > MAX_FILE_BYTES) throw new FileError(file, TOO_LARGE);
      return false;
    },
  });
  const read: Package["read"] = (part = "") => {
    const entry = entries.get(part);
    return entry === undefined ? undefined : unzipSync(bytes, { filter: ({ name }) => name === entry })[entry];
  };
  const relationshipsOf: Package["relationshipsOf"] = (part) =>
    elementsOf(read(part.replace(/[^/]*$/, "_rels/$&.rels")))
      .filter(({ name, attributes }) => name === "Relationship" && attributes.TargetMode !== "External")
      .map(({ attributes: { Id = "", Type = "", Target = "" } }) => ({
        id: Id,
        type: Type.replace(/^.*\//, ""),
        // A hyperlink's target may be any text at all.
        part: Type.endsWith("/hyperlink") ? "" : resolve(part, Target),
      }));
  const parts = [...entries.keys()];
  const declared = relationshipsOf("").find(({ type }) => type === "officeDocument")?.part ?? "";
  const workbookPart = [declared, ...parts].find((part) => /(?:^|\/)workbook\d*\.xml$/.test(part));
  if (!workbookPart) throw notAWorkbook(file, parts);
  return { workbookPart, read, relationshipsOf };
}

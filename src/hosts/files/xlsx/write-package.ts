/** Packs XML parts into the zip archive that an .xlsx file is, with the lists that say what each part is. */
import { strToU8, zipSync } from "fflate";
import { element, RELATIONSHIP_NAMESPACE, XML_DECLARATION } from "./xml";

export interface Part {
  readonly path: string;
  readonly type: "officeDocument" | "worksheet" | "table" | "styles" | "sharedStrings";
}

export interface PackageWriter {
  /** `xml` may come in pieces. It refers to its `children` as `rId1`, `rId2` and so on. */
  add(part: Part, xml: string | Iterable<string>, children?: readonly Part[]): Part;
  finish(workbook: Part): Uint8Array;
}

const PACKAGE_NAMESPACE = "http://schemas.openxmlformats.org/package/2006";
const CHARACTERS_A_CHUNK = 1 << 18;

const contentTypeOf = ({ type }: Part): string =>
  `application/vnd.openxmlformats-officedocument.spreadsheetml.${type === "officeDocument" ? "sheet.main" : type}+xml`;

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** A string that is built from many pieces takes far more memory than its bytes, so it is encoded as it grows. */
function encoded(xml: string | Iterable<string>): Uint8Array {
  const chunks: Uint8Array[] = [];
  let waiting = XML_DECLARATION;
  for (const piece of typeof xml === "string" ? [xml] : xml) {
    waiting += piece;
    if (waiting.length < CHARACTERS_A_CHUNK) continue;
    chunks.push(strToU8(waiting));
    waiting = "";
  }
  return joined([...chunks, strToU8(waiting)]);
}

export function createPackageWriter(): PackageWriter {
  const parts: Part[] = [];
  const entries: Record<string, Uint8Array> = {};
  const pack = (path: string, xml: string | Iterable<string>): void => void (entries[path] = encoded(xml));

  function packRelationships(from: string, children: readonly Part[]): void {
    // Every child lies under xl/, and is named from its parent's folder, as Excel does it.
    const toXl = from === "" ? "xl/" : "../".repeat(from.split("/").length - 2);
    const relationships = children.map(({ path, type }, index) =>
      element("Relationship", {
        Id: `rId${index + 1}`,
        Type: `${RELATIONSHIP_NAMESPACE}/${type}`,
        Target: path.replace(/^xl\//, toXl),
      }),
    );
    const xml = element("Relationships", { xmlns: `${PACKAGE_NAMESPACE}/relationships` }, relationships);
    pack(from.replace(/[^/]*$/, "_rels/$&.rels"), xml);
  }

  return {
    add(part, xml, children = []) {
      parts.push(part);
      pack(part.path, xml);
      if (children.length) packRelationships(part.path, children);
      return part;
    },
    finish(workbook) {
      packRelationships("", [workbook]);
      const types = [
        element("Default", {
          Extension: "rels",
          ContentType: "application/vnd.openxmlformats-package.relationships+xml",
        }),
        element("Default", { Extension: "xml", ContentType: "application/xml" }),
        ...parts.map((part) => element("Override", { PartName: `/${part.path}`, ContentType: contentTypeOf(part) })),
      ];
      const contentTypes = encoded(element("Types", { xmlns: `${PACKAGE_NAMESPACE}/content-types` }, types));
      // Programs that tell a file's kind from its first bytes look for this entry.
      return zipSync({ "[Content_Types].xml": contentTypes, ...entries });
    },
  };
}

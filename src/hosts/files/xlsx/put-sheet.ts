/**
 * Adds one sheet of ours to a user's workbook, or replaces it. Their sheets, strings, charts and macros are copied
 * byte for byte. Only the lists of sheets, parts and styles gain entries, at their ends, so every index keeps its meaning.
 */
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { layOut, type SheetGeometry } from "../../../report/geometry";
import type { OutputSheet } from "../../../tables/layout";
import { tableNamer } from "../../table-names";
import { FileError } from "../read-error";
import { itemsIn, UnexpectedXml, withItem, withList } from "./edit-xml";
import { openPackage, type Package } from "./open-package";
import { tableXml, worksheetXml } from "./write-sheet";
import { createStyleList } from "./write-styles";
import { type Attributes, element, elementsOf, escapeText, isTrue, unescapeText } from "./xml";
import { RELATIONSHIP_NAMESPACE, SPREADSHEET_NAMESPACE, XML_DECLARATION } from "./xml";

const FIRST_OWN_FORMAT = 164;
const NO_RELATIONSHIPS = element("Relationships", {
  xmlns: "http://schemas.openxmlformats.org/package/2006/relationships",
});

/** The archive's parts as text, by the lower-case names that `Package` gives them. */
interface Archive {
  readonly xlsx: Package;
  readonly names: () => string[];
  readonly text: (part: string) => string | undefined;
  readonly set: (part: string, xml: string) => void;
  readonly toBytes: () => Uint8Array;
}

function openArchive(file: string, bytes: Uint8Array): Archive {
  const xlsx = openPackage(file, bytes);
  const entries = unzipSync(bytes);
  const stored = new Map(
    Object.keys(entries).map((name) => [name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase(), name]),
  );
  return {
    xlsx,
    names: () => [...stored.keys()],
    text: (part) => (stored.has(part) ? strFromU8(entries[stored.get(part)!]) : undefined),
    set(part, xml) {
      if (!stored.has(part)) stored.set(part, part);
      entries[stored.get(part)!] = strToU8(xml);
    },
    toBytes: () => zipSync(entries),
  };
}

const relationshipsPart = (part: string): string => part.replace(/[^/]*$/, "_rels/$&.rels");
const after = (numbers: readonly (string | undefined)[], least = 0): number =>
  numbers.reduce((most, number) => Math.max(most, Number(number) || 0), least) + 1;

function addItem(archive: Archive, part: string, list: string, item: string): void {
  archive.set(part, withItem(archive.text(part) ?? "", list, item).xml);
}

/** Links `part` from `parent`, and gives the link's id. */
function link(archive: Archive, parent: string, type: string, part: string): string {
  const links = relationshipsPart(parent);
  if (archive.text(links) === undefined) archive.set(links, XML_DECLARATION + NO_RELATIONSHIPS);
  const ids = elementsOf(strToU8(archive.text(links)!)).map(({ attributes }) => attributes.Id?.replace(/^rId/, ""));
  const Id = `rId${after(ids)}`;
  const Target = "../".repeat(parent.split("/").length - 2) + part.replace(/^xl\//, "");
  addItem(
    archive,
    links,
    "Relationships",
    element("Relationship", { Id, Type: `${RELATIONSHIP_NAMESPACE}/${type}`, Target }),
  );
  return Id;
}

/** Declares a part under the first free name, such as `xl/tables/table3.xml`, and gives that name. */
function newPart(archive: Archive, stem: string, type: string): string {
  let number = 1;
  while (archive.text(`${stem}${number}.xml`) !== undefined) number++;
  const part = `${stem}${number}.xml`;
  const ContentType = `application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml`;
  addItem(archive, "[content_types].xml", "Types", element("Override", { PartName: `/${part}`, ContentType }));
  return part;
}

function stylesPart(archive: Archive): string {
  const { workbookPart, relationshipsOf } = archive.xlsx;
  const present = relationshipsOf(workbookPart).find(({ type }) => type === "styles")?.part;
  if (present) return present;
  const part = newPart(archive, "xl/styles", "styles");
  link(archive, workbookPart, "styles", part);
  archive.set(part, XML_DECLARATION + createStyleList().toXml());
  return part;
}

/** Adds our styles to the workbook's, and gives the index that each has there. */
function addStyles(archive: Archive, ours: string): number[] {
  const part = stylesPart(archive);
  let xml = archive.text(part) ?? "";
  const add = (list: string, item: string): number => {
    const added = withItem(xml, list, item);
    xml = added.xml;
    return added.index;
  };
  const formatsIn = (styles: string): Attributes[] =>
    elementsOf(strToU8(styles)).flatMap(({ name, attributes }) => (name === "numFmt" ? [attributes] : []));
  const addFormat = ({ formatCode }: Attributes): number => {
    const theirs = elementsOf(strToU8(xml)).filter(({ parent }) => parent === "numFmts");
    const same = theirs.find(({ attributes }) => attributes.formatCode === formatCode);
    if (same) return Number(same.attributes.numFmtId);
    const numFmtId = after(
      formatsIn(xml).map((format) => format.numFmtId),
      FIRST_OWN_FORMAT - 1,
    );
    xml = withList(xml, "styleSheet", "numFmts");
    add("numFmts", element("numFmt", { numFmtId, formatCode }));
    return numFmtId;
  };
  const formats = formatsIn(ours).map(addFormat);
  const fonts = itemsIn(ours, "fonts", "font").map((font) => add("fonts", font));
  // The first two fills are reserved, and mean the same in every workbook.
  const fills = itemsIn(ours, "fills", "fill").map((fill, index) => (index < 2 ? index : add("fills", fill)));
  const renumbered = (style: string): string =>
    style
      .replace(/(?<=numFmtId=")\d+/, (id) => String(formats[Number(id) - FIRST_OWN_FORMAT] ?? id))
      .replace(/(?<=fontId=")\d+/, (id) => String(fonts[Number(id)]))
      .replace(/(?<=fillId=")\d+/, (id) => String(fills[Number(id)]));
  const indexes = itemsIn(ours, "cellXfs", "xf").map((style) => add("cellXfs", renumbered(style)));
  archive.set(part, xml);
  return indexes;
}

/** Its text is kept in its own cells, which leaves the workbook's shared strings alone. */
function sheetXml(archive: Archive, sheet: OutputSheet, geometry: SheetGeometry): string {
  const [styles, strings] = [createStyleList(), [] as string[]];
  const xml = [...worksheetXml(sheet, geometry, { styles, stringIndex: (text) => strings.push(text) - 1 })].join("");
  const indexes = addStyles(archive, styles.toXml());
  return xml
    .replace(/(?<=<c r="\w+" s=")\d+/g, (index) => String(indexes[Number(index)]))
    .replace(/t="s"><v>(\d+)<\/v>/g, (_, index: string) => {
      return `t="inlineStr"><is><t xml:space="preserve">${escapeText(strings[Number(index)])}</t></is>`;
    });
}

function addSheetPart(archive: Archive, name: string, sheetIds: readonly (string | undefined)[]): string {
  const { workbookPart } = archive.xlsx;
  const part = newPart(archive, "xl/worksheets/sheet", "worksheet");
  const id = link(archive, workbookPart, "worksheet", part);
  const listed = element("sheet", { "xmlns:r": RELATIONSHIP_NAMESPACE, name, sheetId: after(sheetIds), "r:id": id });
  addItem(archive, workbookPart, "sheets", listed);
  return part;
}

/** The table keeps its name, since the user's formulas may use it. */
function putTable(
  archive: Archive,
  sheetPart: string,
  { tables: [placed] }: SheetGeometry,
  definedNames: readonly string[],
): void {
  const { read, relationshipsOf } = archive.xlsx;
  const aboutTable = (part: string): Attributes => elementsOf(read(part))[0]?.attributes ?? {};
  const tablesOn = (part: string): string[] =>
    relationshipsOf(part).flatMap((each) => (each.type === "table" ? each.part : []));
  const all = relationshipsOf(archive.xlsx.workbookPart)
    .flatMap(({ part }) => tablesOn(part))
    .map(aboutTable);
  const [present] = tablesOn(sheetPart);
  const { id, displayName } = present ? aboutTable(present) : {};
  const name =
    displayName ?? tableNamer([...definedNames, ...all.flatMap((table) => table.displayName ?? [])])(placed.name);
  const part = present ?? newPart(archive, "xl/tables/table", "table");
  archive.set(part, XML_DECLARATION + tableXml(placed, name, Number(id ?? after(all.map((table) => table.id)))));
  archive.set(relationshipsPart(sheetPart), XML_DECLARATION + NO_RELATIONSHIPS);
  link(archive, sheetPart, "table", part);
}

/** The sheet is written anew from its values, which would lose these. */
function holdsMoreThanValues({ read, relationshipsOf }: Package, part: string): boolean {
  const attached = relationshipsOf(part).filter(({ type }) => type !== "printerSettings");
  const hasFormula = elementsOf(read(part)).some(({ name, parent }) => name === "f" && parent === "c");
  return hasFormula || attached.length > 1 || attached.some(({ type }) => type !== "table");
}

function put(file: string, archive: Archive, sheet: OutputSheet, tab: string): void {
  const { workbookPart, read, relationshipsOf } = archive.xlsx;
  if (archive.names().some((name) => name.startsWith("_xmlsignatures/")))
    throw new FileError(file, "is digitally signed, and a change would break the signature. Use a copy without it.");
  if (workbookPart !== "xl/workbook.xml" || !archive.text(workbookPart)?.includes(SPREADSHEET_NAMESPACE))
    throw new UnexpectedXml("workbook");
  const elements = elementsOf(read(workbookPart));
  const all = (name: string): Attributes[] => elements.flatMap((each) => (each.name === name ? [each.attributes] : []));
  const listed = all("sheet").find(({ name = "" }) => unescapeText(name).toLowerCase() === tab.toLowerCase());
  const id = Object.entries(listed ?? {}).find(([key]) => key.endsWith(":id"))?.[1];
  const present = relationshipsOf(workbookPart).find((each) => each.id === id)?.part;
  if (present && holdsMoreThanValues(archive.xlsx, present)) {
    throw new FileError(
      file,
      `has formulas, comments or objects on ${tab}, which would be lost. Move them to a sheet of your own, or type the change into ${tab} yourself.`,
    );
  }
  const geometry = layOut(sheet, all("workbookPr").some(({ date1904 }) => isTrue(date1904)) ? 1904 : 1900);
  const part =
    present ??
    addSheetPart(
      archive,
      tab,
      all("sheet").map(({ sheetId }) => sheetId),
    );
  archive.set(part, XML_DECLARATION + sheetXml(archive, sheet, geometry));
  putTable(
    archive,
    part,
    geometry,
    all("definedName").flatMap(({ name }) => name ?? []),
  );
}

/** `sheet` has one table, and goes on the tab of that name. Throws a FileError where that would lose anything. */
export function putSheet(file: string, bytes: Uint8Array, sheet: OutputSheet, tab = sheet.name): Uint8Array {
  const archive = openArchive(file, bytes);
  try {
    put(file, archive, sheet, tab);
  } catch (error) {
    if (!(error instanceof UnexpectedXml)) throw error;
    throw new FileError(
      file,
      `is in a form that a sheet cannot be added to. Open it in Excel and save it as "Excel Workbook (.xlsx)".`,
    );
  }
  return archive.toBytes();
}

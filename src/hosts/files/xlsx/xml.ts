/** XML as the parts of an .xlsx file hold it, for reading and for writing. */
import { SaxesParser } from "saxes";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Element names come without their namespace prefix, which each program chooses for itself. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export interface XmlElement {
  readonly name: string;
  readonly parent: string | undefined;
  readonly attributes: Attributes;
}

const BYTES_A_CHUNK = 1 << 20;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

function encodingOf([first, second]: Uint8Array): string {
  return first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

/** UTF-8 is cut between characters, since decoding each piece apart is many times faster than decoding a stream. */
function* chunksOf(bytes: Uint8Array): Iterable<string> {
  const decoder = new TextDecoder(encodingOf(bytes), { ignoreBOM: true });
  const stream = decoder.encoding !== "utf-8";
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start + BYTES_A_CHUNK;
    while (!stream && (bytes[end] & 0xc0) === 0x80) end++;
    yield decoder.decode(bytes.subarray(start, end), { stream });
  }
}

/** Reads a part from start to end without keeping it. Throws where it is not well formed. */
export function visitXml(bytes: Uint8Array, visitor: XmlVisitor): void {
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  parser.on("opentag", ({ name, attributes }) => visitor.open(withoutPrefix(name), attributes));
  parser.on("closetag", ({ name }) => visitor.close?.(withoutPrefix(name)));
  parser.on("text", (text) => visitor.text?.(text));
  parser.on("cdata", (text) => visitor.text?.(text));
  let isFirst = true;
  for (const chunk of chunksOf(bytes)) {
    // Some programs leave in characters that XML forbids. They are given the escape that they should have had.
    parser.write((isFirst ? chunk.trimStart() : chunk).replace(NOT_IN_XML, escapeOf));
    isFirst = false;
  }
  parser.close();
}

/** Every element of a small part. Where a program offers a choice of markup, the standard fallback is taken. */
export function elementsOf(bytes: Uint8Array | undefined): XmlElement[] {
  const elements: XmlElement[] = [];
  const path: string[] = [];
  if (!bytes) return elements;
  visitXml(bytes, {
    open(name, attributes) {
      const parent = path.findLast((outer) => outer !== "AlternateContent" && outer !== "Fallback");
      if (!path.includes("Choice")) elements.push({ name, parent, attributes });
      path.push(name);
    },
    close: () => void path.pop(),
  });
  return elements;
}

export const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";
export const isFalse = (flag: string | undefined): boolean => flag === "0" || flag === "false";

// eslint-disable-next-line no-control-regex -- these are the characters that XML cannot hold
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
/** A parser would change a carriage return, UTF-8 has no half characters, and `_x0041_` would be read as "A". */
const CHANGED_ON_READING = /\r|\p{Surrogate}|_(?=x[0-9a-fA-F]{4})/gu;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escapeOf(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
}

/** On top of XML's own escapes, the format writes any character as its code: `_x000D_` is a carriage return. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([0-9a-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Any text, as the content of an element, such that it is read back unchanged. */
export function escapeText(text: string): string {
  return text
    .replace(CHANGED_ON_READING, escapeOf)
    .replace(NOT_IN_XML, escapeOf)
    .replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

type AttributeValues = Readonly<Record<string, string | number | boolean | undefined>>;

/** An attribute that is undefined is left out. `content` is XML, so text in it must have been through `escapeText`. */
export function element(name: string, attributes: AttributeValues = {}, content: string | string[] = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    // A parser reads a tab or a line break in an attribute as a space.
    const text = typeof value === "string" ? escapeText(value).replace(/[\t\n]/g, escapeOf) : Number(value);
    return ` ${key}="${text}"`;
  });
  const inner = typeof content === "string" ? content : content.join("");
  return `<${name}${written.join("")}${inner ? `>${inner}</${name}>` : "/>"}`;
}

/** A list that states its length. An empty one is left out, since Excel refuses it. */
export const countedList = (name: string, items: string[]): string =>
  items.length ? element(name, { count: items.length }, items) : "";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
export const RELATIONSHIP_NAMESPACE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

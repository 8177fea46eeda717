import { create } from "xmlbuilder2";

type XmlValue = string | XmlElements | readonly XmlElements[] | undefined;

/** Elements in their order. A list repeats its element, `undefined` leaves one out, `@name` is an attribute and `#` the text. */
export interface XmlElements {
  readonly [name: string]: XmlValue;
}

/** XML cannot hold control characters. The library leaves anything like `&amp;` in a text as it is, so every `&` is escaped here. */
const asText = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ").replaceAll("&", "&amp;");

/** The library can take an object too, but it then reads entities in the text. */
function fill(node: ReturnType<typeof create>, content: string | XmlElements): void {
  if (typeof content === "string") return void node.txt(asText(content));
  for (const [name, value] of Object.entries(content)) {
    for (const child of [value ?? []].flat()) {
      if (name.startsWith("@")) node.att(name.slice(1), asText(String(child)));
      else fill(name === "#" ? node : node.ele(name), child);
    }
  }
}

/** An ISO 20022 document of that message, such as `sese.023.001.11`. */
export function isoDocument(message: string, content: XmlElements): string {
  const document = create({ version: "1.0", encoding: "UTF-8" });
  fill(document.ele(`urn:iso:std:iso:20022:tech:xsd:${message}`, "Document"), content);
  return `${document.end({ prettyPrint: true })}\n`;
}

/** Cut to a field's length, or left out where it is blank. For names and remarks, never for an identifier. */
export const upTo = (length: number, text: string): string | undefined =>
  [...text].slice(0, length).join("") || undefined;

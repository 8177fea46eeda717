/** Adds to a list in someone else's XML part as text, so that every other byte of the part stays as it is. */

/** The part is not laid out as the format says, so it is left alone. */
export class UnexpectedXml extends Error {}

const PREFIX = "((?:[\\w.-]+:)?)";

interface List {
  readonly start: number;
  readonly end: number;
  readonly prefix: string;
  readonly attributes: string;
  readonly items: string;
}

function findList(xml: string, name: string): List | null {
  const found = new RegExp(`<${PREFIX}${name}(\\s[^>]*?)?(?:/>|>(.*?)</\\1${name}\\s*>)`, "s").exec(xml);
  if (!found) return null;
  const [whole, prefix, attributes = "", items = ""] = found;
  return { start: found.index, end: found.index + whole.length, prefix, attributes, items };
}

/** Some programs give every element a prefix, such as `x:`. `item` has none, and no text with a `<` in it. */
const prefixed = (item: string, prefix: string): string => item.replace(/<\/?/g, (open) => open + prefix);

/** Where a program offers a choice of markup, only the fallback counts. */
function countItems(items: string, name: string): number {
  const counted = items.replace(new RegExp(`<${PREFIX}Choice\\b.*?</\\1Choice>`, "gs"), "");
  return counted.match(new RegExp(`<${PREFIX}${name}[\\s/>]`, "g"))?.length ?? 0;
}

/** The XML with `item` last in the list, unless it is there already, and the item's index in that list. */
export function withItem(xml: string, listName: string, item: string): { xml: string; index: number } {
  const list = findList(xml, listName);
  if (!list) throw new UnexpectedXml(listName);
  const [name, written] = [/\w+/.exec(item)![0], prefixed(item, list.prefix)];
  const at = list.items.indexOf(written);
  if (at >= 0) return { xml, index: countItems(list.items.slice(0, at), name) };
  const index = countItems(list.items, name);
  const attributes = list.attributes.replace(/(?<=\scount=["'])\d+/, String(index + 1));
  const tag = list.prefix + listName;
  return {
    xml: `${xml.slice(0, list.start)}<${tag}${attributes}>${list.items}${written}</${tag}>${xml.slice(list.end)}`,
    index,
  };
}

/** The XML with an empty list as the first child of `parent`, where it has no such list. */
export function withList(xml: string, parent: string, listName: string): string {
  if (findList(xml, listName)) return xml;
  return xml.replace(new RegExp(`<${PREFIX}${parent}(?:\\s[^>]*)?>`), `$&<$1${listName} count="0"/>`);
}

/** The items of a list that we wrote ourselves. None where the list is missing. */
export function itemsIn(xml: string, listName: string, name: string): string[] {
  return findList(xml, listName)?.items.match(new RegExp(`<${name}(?: [^>]*?)?(?:/>|(?<!/)>.*?</${name}>)`, "g")) ?? [];
}

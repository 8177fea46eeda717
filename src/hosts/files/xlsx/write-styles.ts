/** A file stores each distinct look of a cell once, and a cell refers to it by its index. */
import { countedList, element, SPREADSHEET_NAMESPACE } from "./xml";

/** Colours are RGB in hex. */
export interface CellStyle {
  readonly numberFormat?: string;
  readonly font?: {
    readonly bold?: boolean;
    readonly underline?: boolean;
    readonly size?: number;
    readonly color: string;
  };
  readonly fill?: string;
  readonly alignment?: {
    readonly horizontal: "left" | "right";
    readonly indent: number;
    readonly vertical?: "top";
    readonly wrapText?: boolean;
  };
}

export interface StyleList {
  readonly indexOf: (style: CellStyle) => number;
  readonly toXml: () => string;
}

/** Formats that Excel knows by number. Those of our own are numbered from 164. */
const BUILT_IN_FORMATS: Readonly<Record<string, number>> = {
  General: 0,
  "#,##0": 3,
  "#,##0.00": 4,
  "0.00%": 10,
  "@": 49,
};
const FIRST_OWN_FORMAT = 164;

function indexIn(list: string[], item: string): number {
  const index = list.indexOf(item);
  return index < 0 ? list.push(item) - 1 : index;
}

function fontXml(font: CellStyle["font"]): string {
  return element("font", {}, [
    font?.bold ? "<b/>" : "",
    font?.underline ? "<u/>" : "",
    element("sz", { val: font?.size ?? 11 }),
    font ? element("color", { rgb: `FF${font.color}` }) : "",
    element("name", { val: "Calibri" }),
  ]);
}

const fillXml = (patternType: string, color?: string): string =>
  element("fill", {}, element("patternFill", { patternType }, color && element("fgColor", { rgb: `FF${color}` })));

export function createStyleList(): StyleList {
  const [formats, styles]: string[][] = [[], []];
  const fonts = [fontXml(undefined)];
  // Excel reserves the first two fills.
  const fills = [fillXml("none"), fillXml("gray125")];

  function indexOf({ numberFormat = "General", font, fill, alignment }: CellStyle): number {
    const attributes = {
      numFmtId: BUILT_IN_FORMATS[numberFormat] ?? FIRST_OWN_FORMAT + indexIn(formats, numberFormat),
      fontId: indexIn(fonts, fontXml(font)),
      fillId: fill ? indexIn(fills, fillXml("solid", fill)) : 0,
      borderId: 0,
      xfId: 0,
      applyNumberFormat: numberFormat !== "General" || undefined,
      applyFont: font && true,
      applyFill: fill ? true : undefined,
      applyAlignment: alignment && true,
    };
    return indexIn(styles, element("xf", attributes, alignment && element("alignment", alignment)));
  }
  // A cell that names no style has the first.
  indexOf({});

  const toXml = (): string =>
    element("styleSheet", { xmlns: SPREADSHEET_NAMESPACE }, [
      countedList(
        "numFmts",
        formats.map((formatCode, index) => element("numFmt", { numFmtId: FIRST_OWN_FORMAT + index, formatCode })),
      ),
      countedList("fonts", fonts),
      countedList("fills", fills),
      countedList("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
      countedList("cellStyleXfs", [element("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 })]),
      countedList("cellXfs", styles),
      countedList("cellStyles", [element("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })]),
    ]);
  return { indexOf, toXml };
}

import { elementsOf } from "./xml";

const idsFrom = (first: number, last: number, format: string): [number, string][] =>
  Array.from({ length: last - first + 1 }, (_, index) => [first + index, format]);

/**
 * The formats that a file gives by number alone (ECMA-376, part 1, 18.8.30). The reader asks of a format only what it
 * makes of a number, such as a date or a percentage, so one format stands for each run of ids that are alike in that.
 */
const BUILT_IN: ReadonlyMap<number, string> = new Map([
  [1, "0"],
  [2, "0.00"],
  [3, "#,##0"],
  ...idsFrom(4, 8, "#,##0.00"),
  [9, "0%"],
  [10, "0.00%"],
  [11, "0.00E+00"],
  ...idsFrom(12, 13, "# ?/?"),
  ...idsFrom(14, 17, "m/d/yy"),
  ...idsFrom(18, 21, "h:mm:ss"),
  [22, "m/d/yy h:mm"],
  // Chinese, Japanese and Korean dates and times.
  ...idsFrom(27, 36, "m/d/yy"),
  ...idsFrom(50, 58, "m/d/yy"),
  ...idsFrom(37, 44, "#,##0.00"),
  ...idsFrom(45, 47, "h:mm:ss"),
  [48, "##0.0E+0"],
  [49, "@"],
  // Thai percentages, dates and times.
  ...idsFrom(67, 68, "0.00%"),
  ...idsFrom(71, 81, "m/d/yy"),
]);

/** The number format of each cell style, by the style's index. Undefined stands for General. */
export function readNumberFormats(styles: Uint8Array | undefined): (string | undefined)[] {
  const elements = elementsOf(styles);
  const formats = new Map(BUILT_IN);
  for (const { parent, attributes } of elements) {
    if (parent === "numFmts") formats.set(Number(attributes.numFmtId), attributes.formatCode ?? "");
  }
  return elements
    .filter(({ name, parent }) => name === "xf" && parent === "cellXfs")
    .map(({ attributes }) => formats.get(Number(attributes.numFmtId ?? 0)))
    .map((format) => (/^(?:General)?$/i.test(format ?? "") ? undefined : format));
}

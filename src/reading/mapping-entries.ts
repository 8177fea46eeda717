/** A mapping as a list of rows, one for each thing that the user has said. */
import { entryKey, type MappingEntry, TOPICS } from "../tables/question";
import type { ColumnMapping, TableMapping } from "../tables/spec";
import { wordKey } from "../tables/values/text-types";
import { TABLES } from "./columns/tables";
import type { Mapping, TableName } from "./mapping";

const NONE = "(none)";

/** The saved answers to questions. */
export const answersIn = (mapping: Mapping): MappingEntry[] =>
  Object.entries(mapping).flatMap(([table, { answers = [] } = {}]) => answers.map((answer) => ({ table, ...answer })));

export function entriesOf(mapping: Mapping): MappingEntry[] {
  const layout = Object.entries(mapping).flatMap(([table, { source, headerRow, columns = {} } = {}]) => {
    const entry = (column: string, property: string, value: string | number | null | undefined): MappingEntry[] =>
      value === undefined ? [] : [{ table, column, property, value: String(value ?? NONE) }];
    return [
      ...entry("", "Source", source),
      ...entry("", "Header Row", headerRow),
      ...Object.entries(columns).flatMap(([column, { header, scale }]) => [
        ...entry(column, "Header", header),
        ...entry(column, "Scale", scale),
      ]),
    ];
  });
  return [...layout, ...answersIn(mapping)];
}

const otherAnswers = ({ answers = [] }: TableMapping, entry: MappingEntry): NonNullable<TableMapping["answers"]> =>
  answers.filter((answer) => entryKey({ ...entry, ...answer }) !== entryKey(entry));

/** The mapping with one more row, which replaces any earlier one on the same point. Null where it is not understood. */
export function withEntry(mapping: Mapping, entry: MappingEntry): Mapping | null {
  const { column, property, value } = entry;
  const spec = TABLES.find(({ name }) => wordKey(name) === wordKey(entry.table));
  if (!spec || !value) return null;
  const before = mapping[spec.name] ?? {};
  const set = (change: TableMapping): Mapping => ({ ...mapping, [spec.name]: { ...before, ...change } });
  const setColumn = (change: ColumnMapping): Mapping | null => {
    const name = Object.values(spec.columns).find((ours) => wordKey(ours.name) === wordKey(column))?.name;
    return name ? set({ columns: { ...before.columns, [name]: { ...before.columns?.[name], ...change } } }) : null;
  };
  const [named, scale] = [value === NONE ? null : value, value.toLowerCase()];
  switch (wordKey(property)) {
    case "source":
      return column ? null : set({ source: named });
    case "headerrow":
      return !column && /^[1-9]\d{0,6}$/.test(value) ? set({ headerRow: Number(value) }) : null;
    case "header":
      return setColumn({ header: named });
    case "scale":
      return scale === "percent" || scale === "fraction" ? setColumn({ scale }) : null;
  }
  if (!TOPICS.some((topic) => wordKey(topic) === wordKey(property.split(":")[0]))) return null;
  return set({ answers: [...otherAnswers(before, entry), { column, property, value }] });
}

export function withoutAnswer(mapping: Mapping, entry: MappingEntry): Mapping {
  const before = mapping[entry.table as TableName] ?? {};
  return { ...mapping, [entry.table]: { ...before, answers: otherAnswers(before, entry) } };
}

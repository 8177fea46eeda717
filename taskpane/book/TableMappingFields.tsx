import { Field, Input, Select } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { ColumnMapping, TableMapping } from "../../src/reading/mapping";
import type { SourceOutline, UnderstoodColumn, UnderstoodTable } from "../../src/reading/understanding";
import { Fold } from "../ui/Fold";
import { Hint } from "../ui/layout";

interface ChoiceProps<T> {
  readonly label: string;
  readonly help?: string;
  readonly missing?: boolean;
  readonly value: T;
  readonly choices: readonly (readonly [value: T, label: string])[];
  readonly onChange: (value: T) => void;
}

/** Options go by position, since a user's header can be any text, and "detect" and "none" are no text at all. */
function Choice<T>({ label, help, missing, value, choices, onChange }: ChoiceProps<T>): ReactElement {
  const known = choices.some(([choice]) => choice === value);
  const all = known ? choices : [...choices, [value, String(value)] as const];
  return (
    <Field label={label} size="small" validationMessage={missing ? "Needed, and not found." : undefined}>
      <Select
        title={help}
        select={{ style: { width: "100%", textOverflow: "ellipsis" } }}
        value={all.findIndex(([choice]) => choice === value)}
        onChange={(_, data) => onChange(all[Number(data.value)][0])}
      >
        {all.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </Select>
    </Field>
  );
}

function detect(mapped: unknown, found: string | undefined): readonly [undefined, string] {
  return [undefined, mapped === undefined ? `Detect: ${found || "not found"}` : "Detect"];
}

interface ColumnFieldsProps {
  readonly column: UnderstoodColumn;
  readonly headers: readonly string[];
  readonly mapping: ColumnMapping;
  readonly onChange: (mapping: ColumnMapping) => void;
}

function ColumnFields({ column, headers, mapping, onChange }: ColumnFieldsProps): ReactElement {
  return (
    <>
      <Choice<ColumnMapping["header"]>
        label={column.name}
        help={column.help}
        missing={column.required && !column.headers.length}
        value={mapping.header}
        choices={[
          detect(mapping.header, column.headers.join(", ")),
          ...headers.map((header) => [header, header] as const),
          [null, "Do not read"],
        ]}
        onChange={(header) => onChange({ ...mapping, header })}
      />
      {column.percentage && column.headers.length > 0 && (
        <Choice<ColumnMapping["scale"]>
          label={`Numbers in ${column.name}`}
          value={mapping.scale}
          choices={[
            [undefined, "Detect"],
            ["percent", "2 means 2%"],
            ["fraction", "0.02 means 2%"],
          ]}
          onChange={(scale) => onChange({ ...mapping, scale })}
        />
      )}
    </>
  );
}

interface TableMappingFieldsProps {
  readonly table: UnderstoodTable;
  readonly sources: readonly SourceOutline[];
  readonly mapping: TableMapping;
  readonly onChange: (mapping: TableMapping) => void;
}

/** Columns that a table can do without, but that most files have, and so are offered beside the needed ones. */
const USUAL: Readonly<Record<string, string>> = {
  Inventory: "Currency",
  Requirements: "Route",
  CRIF: "Portfolio",
  SIMM: "Portfolio",
};

export const lacksColumn = ({ columns }: UnderstoodTable): boolean =>
  columns.some(({ required, headers }) => required && !headers.length);

export function TableMappingFields({ table, sources, mapping, onChange }: TableMappingFieldsProps): ReactElement {
  const { found, columns, required } = table;
  const fieldsOf = (column: UnderstoodColumn): ReactElement => (
    <ColumnFields
      key={column.name}
      column={column}
      headers={found?.headers ?? []}
      mapping={mapping.columns?.[column.name] ?? {}}
      onChange={(changed) => onChange({ ...mapping, columns: { ...mapping.columns, [column.name]: changed } })}
    />
  );
  const isMain = (column: UnderstoodColumn): boolean =>
    column.required || USUAL[table.table] === column.name || !columns.some((other) => other.required);
  const incomplete = found ? lacksColumn(table) : required;
  const note = found ? (incomplete ? "A column is missing" : found.source) : required ? "Missing" : "Not used";
  return (
    <Fold title={table.table} note={note} open={incomplete}>
      <Hint>{table.help}</Hint>
      <Choice<TableMapping["source"]>
        label={`Where ${table.table} is`}
        missing={required && !found}
        value={mapping.source}
        choices={[
          detect(mapping.source, found?.source),
          ...sources.map(({ name, kind, sheet }) => [name, kind === "table" ? `${name} (on ${sheet})` : name] as const),
          [null, "Not in this book"],
        ]}
        // Columns that were chosen on one sheet mean nothing on another.
        onChange={(source) => onChange({ source })}
      />
      {(found || mapping.source) && (
        <Field label="Header row" size="small">
          <Input
            inputMode="numeric"
            placeholder={`Detect: ${found?.headerRow ?? "not found"}`}
            value={String(mapping.headerRow ?? "")}
            onChange={(_, { value }) =>
              onChange({ ...mapping, headerRow: Number(value.replace(/\D/g, "")) || undefined })
            }
          />
        </Field>
      )}
      {found && columns.filter(isMain).map(fieldsOf)}
      {found && !columns.every(isMain) && (
        <Fold title="Other columns">{columns.filter((column) => !isMain(column)).map(fieldsOf)}</Fold>
      )}
    </Fold>
  );
}

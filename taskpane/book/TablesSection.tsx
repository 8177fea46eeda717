import type { ReactElement } from "react";
import type { FoundTable, UnderstoodTable } from "../../src/reading/understanding";
import { countOf } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { ImportButton } from "../import/ImportButton";
import { showCell } from "../state/book";
import { Action } from "../ui/Action";
import { ActionMenu } from "../ui/ActionMenu";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { Hint, Row, TextLink } from "../ui/layout";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";
import { SCHEDULE_ACTIONS, STARTER_ACTIONS } from "./starters";
import { lacksColumn } from "./TableMappingFields";

function TableDetail({ table, found }: { readonly table: UnderstoodTable; readonly found: FoundTable }): ReactElement {
  const inExcel = useInExcel();
  const { sheet, range, rowCount, skipped, unused } = found;
  const place = `${sheet} · ${range}`;
  const rows = countOf(rowCount, "row") + (skipped.length ? `, ${skipped.length} skipped` : "");
  const read = found === table.found ? table.columns.filter(({ headers }) => headers.length) : [];
  return (
    <Fold title={found === table.found ? table.table : sheet} note={lacksColumn(table) ? "A column is missing" : rows}>
      <Hint>Read from {inExcel ? <TextLink onClick={() => showCell(sheet, range)}>{place}</TextLink> : place}</Hint>
      {skipped.length > 0 && (
        <Sentences sentences={skipped.map(({ row, reason }) => `Row ${row} skipped: ${reason}`)} />
      )}
      {read.length > 0 && (
        <FigureTable
          label={`Columns of ${table.table}`}
          headers={["Your header", "Read as"]}
          rows={read.map(({ name, headers }) => [headers.join(", "), name])}
        />
      )}
      {unused.length > 0 && <Hint>Not read: {unused.join(", ")}</Hint>}
    </Fold>
  );
}

interface TablesSectionProps {
  readonly tables: readonly UnderstoodTable[];
  readonly onMap: () => void;
}

export function TablesSection({ tables, onMap }: TablesSectionProps): ReactElement {
  const absent = tables.filter(({ found, further }) => !found && !further.length).map(({ table }) => table);
  return (
    <Section title="How it was read">
      <div>
        {tables.flatMap((table) =>
          [table.found ?? [], table.further]
            .flat()
            .map((found) => <TableDetail key={`${table.table} ${found.source}`} table={table} found={found} />),
        )}
      </div>
      {absent.length > 0 && <Hint>Not in this book: {absent.join(", ")}</Hint>}
      <Row>
        <Action size="small" run={onMap}>
          Map columns
        </Action>
        <ActionMenu size="small" actions={SCHEDULE_ACTIONS}>
          Ready schedules
        </ActionMenu>
        <ImportButton size="small" />
        <ActionMenu size="small" actions={STARTER_ACTIONS}>
          Samples and template
        </ActionMenu>
      </Row>
    </Section>
  );
}

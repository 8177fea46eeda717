import type { ReactElement } from "react";
import type { WrittenRun } from "../../src/hosts/excel";
import { showCell } from "../state/book";
import { Fold } from "../ui/Fold";
import { Hint, Row, TextLink } from "../ui/layout";

/** Excel follows no link in a cell to a hidden sheet, so the links are here, where following one shows its sheet. */
export function SheetLinks({ run }: { readonly run: WrittenRun }): ReactElement {
  return (
    <Fold title="Go to a sheet">
      <Row>
        {run.sheets.map((name) => (
          <Hint key={name}>
            <TextLink onClick={() => showCell(name)}>{name}</TextLink>
          </Hint>
        ))}
      </Row>
    </Fold>
  );
}

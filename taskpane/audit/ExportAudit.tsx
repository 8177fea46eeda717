import type { ReactElement } from "react";
import { runStore } from "../state/run";
import { exportAudit } from "../state/run-sheets";
import { useStore } from "../state/store";
import { ActionMenu } from "../ui/ActionMenu";

const FORMATS = [
  { label: "Workbook (.xlsx)", description: "To read, and to verify", run: () => exportAudit("xlsx") },
  { label: "JSON pack (.json)", description: "The same tables, for a program", run: () => exportAudit("json") },
];

export function ExportAudit(): ReactElement {
  return (
    <ActionMenu actions={FORMATS} disabled={!useStore(runStore)}>
      Export audit
    </ActionMenu>
  );
}

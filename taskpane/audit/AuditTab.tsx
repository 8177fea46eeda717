import type { ReactElement } from "react";
import { runStore } from "../state/run";
import { useStore } from "../state/store";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";
import { ExportAudit } from "./ExportAudit";
import { ReplaySection } from "./ReplaySection";
import { VerifySection } from "./VerifySection";
import { WrittenSection } from "./WrittenSection";

export function AuditTab(): ReactElement {
  const run = useStore(runStore);
  return (
    <>
      <Section
        title="Export"
        hint="One file with the inputs, the allocation and its certificate, for a reviewer to check."
      >
        <ExportAudit />
        {!run && <Hint>There is no result to export yet.</Hint>}
      </Section>
      <VerifySection />
      <WrittenSection />
      <ReplaySection />
    </>
  );
}

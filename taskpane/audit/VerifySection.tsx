import type { ReactElement } from "react";
import { ProblemList } from "../book/ProblemList";
import { useInExcel } from "../host/host";
import { showCell } from "../state/book";
import { useStore } from "../state/store";
import { type Verified, verifiedStore, verifyFile, verifySheets } from "../state/verify";
import { Action } from "../ui/Action";
import { FileButton } from "../ui/FileButton";
import { formatMoment } from "../ui/format";
import { Hint, Subheading } from "../ui/layout";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";

function Outcome({ name, checkedAt, verification, live }: Verified): ReactElement {
  const { status, intact, headline, problems, caveats } = verification;
  return (
    <>
      <Hint>
        {name}, as of {formatMoment(checkedAt)}
      </Hint>
      <Message intent={status === "certified" ? "success" : intact ? "warning" : "error"}>{headline}</Message>
      {problems.length > 0 && <ProblemList problems={problems} onShow={live ? showCell : undefined} />}
      {status !== "invalid" && (
        <>
          <Subheading>What this does not prove</Subheading>
          <Sentences sentences={caveats} />
        </>
      )}
    </>
  );
}

export function VerifySection(): ReactElement {
  const verified = useStore(verifiedStore);
  return (
    <Section
      title="Verify"
      reveal={verified}
      hint="Works out validity, cost and hashes again from an audit alone, and names anything changed."
    >
      {useInExcel() && <Action run={() => verifySheets()}>Verify this workbook</Action>}
      <FileButton accept=".xlsx,.json" onFiles={verifyFile}>
        Verify a file
      </FileButton>

      {verified && <Outcome {...verified} />}
    </Section>
  );
}

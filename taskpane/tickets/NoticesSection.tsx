import { Button, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { Copy16Regular } from "@fluentui/react-icons/svg/copy";
import type { ReactElement } from "react";
import type { Notice } from "../../src/day/instructions/notices";
import { copyText } from "../host/clipboard";
import type { Run } from "../state/run";
import { noticesStore, useOutcome, writeNotices } from "../state/send";
import { Action } from "../ui/Action";
import { Fold } from "../ui/Fold";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";
import { StepProblems } from "./StepProblems";

const useStyles = makeStyles({
  text: {
    ...typographyStyles.caption1,
    margin: 0,
    padding: tokens.spacingHorizontalS,
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
    whiteSpace: "pre-wrap",
  },
});

function NoticeFold({ notice, open }: { readonly notice: Notice; readonly open: boolean }): ReactElement {
  const { counterparty, subject, body } = notice;
  const text = `${subject}\n\n${body}`;
  return (
    <Fold title={counterparty} open={open}>
      <p className={useStyles().text}>{text}</p>
      <Button size="small" icon={<Copy16Regular />} onClick={() => copyText(`The notice for ${counterparty}`, text)}>
        Copy the notice
      </Button>
    </Fold>
  );
}

export function NoticesSection({ run }: { readonly run: Run }): ReactElement {
  const outcome = useOutcome(noticesStore, run.plan);
  const [shown, more] = useFirstFew(outcome?.notices ?? [], 8);
  return (
    <Section title="2. Tell the counterparties" hint="A short notice for each, to copy into an email.">
      {shown.length === 0 ? (
        <Action run={writeNotices}>Show the notices</Action>
      ) : (
        <div>
          {shown.map((notice) => (
            <NoticeFold key={notice.counterparty} notice={notice} open={shown.length === 1} />
          ))}
        </div>
      )}
      {more}
      <StepProblems problems={outcome?.problems} refusal="No notice was made." />
    </Section>
  );
}

import { Field, Input, Radio, RadioGroup } from "@fluentui/react-components";
import { ArrowDownload20Regular } from "@fluentui/react-icons/svg/arrow-download";
import type { ReactElement } from "react";
import type { InstructionFile } from "../../src/day/instructions/instruct";
import { NOT_YET_ACCEPTED } from "../../src/day/instructions/status";
import { countOf } from "../../src/tables/wording";
import { currentHost, useInExcel } from "../host/host";
import { noticeStore } from "../state/activity";
import { addSchedule, useBookView } from "../state/book";
import type { Run } from "../state/run";
import { filesStore, instruct, useOutcome } from "../state/send";
import { entriesStore } from "../state/settings";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Fold } from "../ui/Fold";
import { Hint, Prose, TextLink } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";
import { accountsSheet } from "./accounts-sheet";
import { StepProblems } from "./StepProblems";

function Files({ files }: { readonly files: readonly InstructionFile[] }): ReactElement {
  const [shown, more] = useFirstFew(files, 8);
  return (
    <Fold title="Download one at a time" note={countOf(files.length, "file")}>
      {shown.map(({ name, text }) => (
        <Hint key={name}>
          <TextLink onClick={() => noticeStore.set(currentHost().save(name, text))}>{name}</TextLink>
        </Hint>
      ))}
      {more}
    </Fold>
  );
}

function NoAccounts({ run }: { readonly run: Run }): ReactElement {
  const inExcel = useInExcel();
  const then = inExcel ? "Fill in the accounts" : "Copy it into your book, fill it in and open the book again";
  return (
    <>
      <Prose>Files for custodians need an Accounts table, which says where each transfer settles.</Prose>
      <Action run={() => addSchedule("Accounts", [accountsSheet(run.view.movements)])}>
        {inExcel ? "Add an Accounts sheet" : "Download an Accounts sheet"}
      </Action>
      <Hint>It comes with the rows that this plan needs. {then}. The plan needs no other run.</Hint>
    </>
  );
}

export function InstructSection({ run }: { readonly run: Run }): ReactElement {
  const [entries, outcome, view] = [useStore(entriesStore), useOutcome(filesStore, run.plan), useBookView()];
  const format = entries.instructionFormat === "iso20022" ? "iso20022" : "csv";
  const party = entries.party ?? "";
  const title = "1. Instruct the custodians";
  if (view && !view.book.settlementAccounts?.length)
    return (
      <Section title={title}>
        <NoAccounts run={run} />
      </Section>
    );
  return (
    <Section title={title}>
      <RadioGroup
        aria-label="Format"
        value={format}
        onChange={(_, { value }) => entriesStore.set({ ...entries, instructionFormat: value })}
      >
        <Radio value="csv" label="A CSV file for each custodian" />
        <Radio value="iso20022" label="ISO 20022 messages" />
      </RadioGroup>
      {format === "iso20022" && (
        <Field label="Our name" hint="As the payer in cash messages.">
          <Input value={party} onChange={(_, { value }) => entriesStore.set({ ...entries, party: value })} />
        </Field>
      )}
      <Action
        appearance={run.instructed ? undefined : "primary"}
        icon={<ArrowDownload20Regular />}
        run={() => instruct({ format, party })}
      >
        Download instructions
      </Action>
      <Hint>{NOT_YET_ACCEPTED}</Hint>
      <StepProblems problems={outcome?.problems} refusal="No file was made." />
      {outcome?.zip && <Files files={outcome.files} />}
    </Section>
  );
}

import { Field, Select, Textarea, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { DecodedSample } from "../../src/analysis/exchange/decode";
import { rejectionLabel } from "../../src/qaoa/record";
import { formatMoney, formatQuantity } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import {
  changeExchange,
  decodeBitstrings,
  type Exchange,
  exchangeStore,
  exportCircuit,
  openText,
} from "../state/circuit";
import { useStore } from "../state/store";
import { writeReport } from "../state/written";
import { Action } from "../ui/Action";
import { ActionMenu } from "../ui/ActionMenu";
import { FigureTable } from "../ui/FigureTable";
import { FileButton } from "../ui/FileButton";
import { Fold } from "../ui/Fold";
import { NONE } from "../ui/format";
import { Hint, Row } from "../ui/layout";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";
import { Warnings } from "../ui/Warnings";

const FORMATS = [
  { label: "OpenQASM 2", run: () => exportCircuit("qasm2", "CRHO Circuit 2.qasm") },
  { label: "OpenQASM 3", run: () => exportCircuit("qasm3", "CRHO Circuit 3.qasm") },
  { label: "QUBO", description: "Quadratised, for an annealer", run: () => exportCircuit("qubo", "CRHO Problem.qubo") },
];

function sampleRow({ bitstring, shots, costChange, rejection, certified }: DecodedSample): (ReactElement | string)[] {
  const unrejected = certified === null ? "Not put to the certificate" : certified ? "Certified" : "Not certified";
  return [
    <>
      <code>{bitstring}</code>
      <Hint>{rejection ? rejectionLabel(rejection) : unrejected}</Hint>
    </>,
    formatQuantity(shots),
    costChange === null ? NONE : formatMoney(costChange),
  ];
}

function Decoded({ notes, warnings, samples, sheets }: NonNullable<Exchange["decoded"]>): ReactElement {
  return (
    <Section title="What the bitstrings give" reveal={samples}>
      <Warnings warnings={warnings} />
      <Sentences sentences={notes} />
      <FigureTable
        label="Decoded samples"
        headers={["Bitstring", "Shots", "Cost change"]}
        rows={samples.map(sampleRow)}
      />
      <Action appearance="primary" run={() => writeReport("Decoded samples", async () => sheets)}>
        {useInExcel() ? "Write the samples" : "Download the samples"}
      </Action>
    </Section>
  );
}

export function CircuitSection({ disabled }: { readonly disabled: boolean }): ReactElement {
  const { circuitName, circuit, bitstrings, firstBit, decoded } = useStore(exchangeStore);
  return (
    <>
      <Section
        title="Run it on other hardware"
        hint="Export this book's first neighbourhood, measure it elsewhere, and bring the bitstrings back to be certified."
      >
        <ActionMenu actions={FORMATS} disabled={disabled}>
          Export circuit
        </ActionMenu>
        <Fold title="Bring bitstrings back" open={Boolean(bitstrings)}>
          <Hint>{circuitName ? `Measured on ${circuitName}` : "First choose the file that CRHO exported."}</Hint>
          <Row>
            <FileButton
              size="small"
              accept=""
              onFiles={([file]) => openText(file, (text) => ({ circuit: text, circuitName: file.name }))}
            >
              Choose circuit
            </FileButton>
            <FileButton
              size="small"
              accept=".txt,.csv,.json"
              onFiles={([file]) => openText(file, (text) => ({ bitstrings: text }))}
            >
              Open bitstrings
            </FileButton>
          </Row>
          <Field label="Bitstrings" hint="One a line, with or without its count, or JSON counts.">
            <Textarea
              rows={4}
              spellCheck={false}
              textarea={{ style: { fontFamily: tokens.fontFamilyMonospace } }}
              value={bitstrings}
              onChange={(_, { value }) => changeExchange({ bitstrings: value })}
            />
          </Field>
          <Field label="Qubit 0 is" hint="Usually on the right for OpenQASM, and on the left for a QUBO.">
            <Select
              value={firstBit ?? ""}
              onChange={(_, { value }) => changeExchange({ firstBit: (value || undefined) as Exchange["firstBit"] })}
            >
              <option value="">Where it usually is</option>
              <option value="left">On the left</option>
              <option value="right">On the right</option>
            </Select>
          </Field>
          <Action disabled={disabled || !circuit || !bitstrings.trim()} run={decodeBitstrings}>
            Decode and certify
          </Action>
        </Fold>
      </Section>
      {decoded && <Decoded {...decoded} />}
    </>
  );
}

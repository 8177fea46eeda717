import { Button, Text, ToggleButton, tokens } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { ListedTransfer } from "../../src/book/desk-tables";
import type { TransferStatus } from "../../src/day/pending/sheet";
import { transferKey } from "../../src/hosts/worker/transfer-key";
import { countOf, formatQuantity } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { showCell } from "../state/book";
import { answerTransfers, type TransferAnswers } from "../state/transfers";
import { Action } from "../ui/Action";
import { Fold } from "../ui/Fold";
import { formatDay } from "../ui/format";
import { Hint, List, Row, TextLink } from "../ui/layout";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";

const ANSWERS = ["Settled", "Failed", "Cancelled"] as const;

const answerInPosted = ({ inPosted }: ListedTransfer): TransferStatus | undefined =>
  inPosted === null ? undefined : inPosted ? "Settled" : "Failed";

const goesAgainstPosted = ({ inPosted }: ListedTransfer, answer?: TransferStatus): boolean =>
  answer !== undefined && inPosted !== null && inPosted !== (answer === "Settled");

function evidenceOf({ inPosted }: ListedTransfer): string {
  if (inPosted === null) return "Posted does not tell.";
  return inPosted ? "Posted has moved by it." : "Posted has not moved by it.";
}

interface TransferItemProps {
  readonly transfer: ListedTransfer;
  readonly answer?: TransferStatus;
  readonly onAnswer: (answer?: TransferStatus) => void;
}

function TransferItem({ transfer, answer, onAnswer }: TransferItemProps): ReactElement {
  const inExcel = useInExcel();
  const { quantity, assetId, agreement, side, settleDate, reference, place } = transfer;
  const name = `${quantity < 0 ? "Recall" : "Pledge"} ${formatQuantity(Math.abs(quantity))} ${assetId}`;
  const row = reference || `${place.sheet} · ${place.cell}`;
  const warning = goesAgainstPosted(transfer, answer);
  return (
    <li>
      <div role="group" aria-label={`${name}, ${agreement} ${side}`}>
        <Text weight="semibold">{name}</Text>
        <Hint>
          {agreement} {side}
          {settleDate && `, due ${formatDay(settleDate)}`}
        </Hint>
        <Hint>
          {inExcel && place.sheet ? <TextLink onClick={() => showCell(place.sheet!, place.cell)}>{row}</TextLink> : row}
        </Hint>
        <Hint warning={warning}>
          {evidenceOf(transfer)} {warning && `That does not bear out ${answer}.`}
        </Hint>
        <div style={{ marginTop: tokens.spacingVerticalS }}>
          <Row>
            {ANSWERS.map((each) => (
              <ToggleButton
                key={each}
                size="small"
                appearance={answer === each ? "primary" : undefined}
                checked={answer === each}
                onClick={() => onAnswer(answer === each ? undefined : each)}
              >
                {each}
              </ToggleButton>
            ))}
          </Row>
        </div>
      </div>
    </li>
  );
}

function AnswerForm({ transfers }: { readonly transfers: readonly ListedTransfer[] }): ReactElement {
  const [chosen, setChosen] = useState<TransferAnswers>(new Map());
  const [shown, more] = useFirstFew(transfers, 6);
  const answerOf = (transfer: ListedTransfer): TransferStatus | undefined => chosen.get(transferKey(transfer));
  const answersBy = (choose: typeof answerOf): TransferAnswers =>
    new Map(transfers.filter(choose).map((transfer) => [transferKey(transfer), choose(transfer)!]));
  const count = transfers.filter(answerOf).length;
  const doubts = transfers.filter((transfer) => goesAgainstPosted(transfer, answerOf(transfer))).length;
  return (
    <>
      {transfers.length > 1 && (
        <Row>
          {transfers.some(({ overdue, inPosted }) => overdue && inPosted !== null) && (
            <Button size="small" onClick={() => setChosen(answersBy(answerInPosted))}>
              As Posted shows
            </Button>
          )}
          <Button size="small" onClick={() => setChosen(answersBy(() => "Settled"))}>
            All settled
          </Button>
        </Row>
      )}
      <List>
        {shown.map((transfer, index) => (
          <TransferItem
            key={index}
            transfer={transfer}
            answer={answerOf(transfer)}
            onAnswer={(answer) =>
              setChosen(answersBy((each) => (transferKey(each) === transferKey(transfer) ? answer : answerOf(each))))
            }
          />
        ))}
      </List>
      {more}
      {doubts > 0 && (
        <Message intent="warning">
          Posted does not bear out {countOf(doubts, "answer")}. A run goes by Posted, so correct one or the other first.
        </Message>
      )}
      <Action appearance="primary" disabled={count === 0} run={() => answerTransfers(answersBy(answerOf))}>
        {count ? `Save ${countOf(count, "answer")}` : "Save the answers"}
      </Action>
    </>
  );
}

interface TransfersProps {
  readonly transfers: readonly ListedTransfer[];
}

/** The first thing of the morning: no run starts until each transfer that was due is answered for. */
export function DueTransfers({ transfers }: TransfersProps): ReactElement | null {
  const due = transfers.filter(({ overdue }) => overdue);
  if (!due.length) return null;
  return (
    <Section
      title={`Did ${due.length === 1 ? "this transfer" : `these ${formatQuantity(due.length)} transfers`} settle?`}
      hint="Bring Posted up to date, then answer. What failed is called for again. If one is still on its way, give its row a later Settle Date."
    >
      <AnswerForm transfers={due} />
    </Section>
  );
}

export function PendingTransfers({ transfers }: TransfersProps): ReactElement | null {
  const pending = transfers.filter(({ status, overdue }) => status === "Pending" && !overdue);
  if (!pending.length) return null;
  return (
    <Section title={`${countOf(pending.length, "transfer")} pending`} hint="You are asked about each once it is due.">
      <Fold title="Answer for one early">
        <AnswerForm transfers={pending} />
      </Fold>
    </Section>
  );
}

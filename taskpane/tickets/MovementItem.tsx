import { Badge, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import type { PushBack } from "../../src/day/overrides-sheet";
import { prepareJob } from "../../src/hosts/worker/engine-client";
import type { MovementView } from "../../src/hosts/worker/engine-plan";
import { formatMoney, formatQuantity, listOf } from "../../src/tables/wording";
import { useMayPushBack } from "../day/useMayPushBack";
import { pushBack } from "../state/push-back";
import { isChanged, type Run } from "../state/run";
import { askAboutAccount } from "../state/why-not";
import { Action } from "../ui/Action";
import { formatDay } from "../ui/format";
import { Hint, TextLink } from "../ui/layout";

const useStyles = makeStyles({
  summary: {
    ...typographyStyles.body1,
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr) auto",
    columnGap: tokens.spacingHorizontalS,
    width: "100%",
    padding: `${tokens.spacingVerticalSNudge} ${tokens.spacingHorizontalXS}`,
    border: "none",
    color: "inherit",
    backgroundColor: "transparent",
    textAlign: "start",
    cursor: "pointer",
    ":hover": { backgroundColor: tokens.colorSubtleBackgroundHover },
  },
  figure: { textAlign: "end", fontVariantNumeric: "tabular-nums" },
  small: { ...typographyStyles.caption1, color: tokens.colorNeutralForeground3 },
  detail: {
    display: "grid",
    gap: tokens.spacingVerticalS,
    marginBottom: tokens.spacingVerticalS,
    padding: tokens.spacingHorizontalS,
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  reason: { ...typographyStyles.caption1, margin: 0 },
  choice: { display: "grid", gap: tokens.spacingVerticalXXS },
});

interface MovementItemProps {
  readonly movement: MovementView;
  readonly run: Run;
  readonly recorded: boolean;
}

function choicesFor({ before }: MovementView): { kind: PushBack; label: string; effect: string }[] {
  const stays = `It stays at ${formatQuantity(before)}`;
  return [
    { kind: "not-today", label: "Not today", effect: `${stays} today, and is free tomorrow.` },
    { kind: "keep", label: "Keep this line as it is", effect: `${stays} until you take that back.` },
    {
      kind: "never",
      label: "Never use this asset here",
      effect: before > 0 ? "All of it is recalled, and none is pledged again." : "It is never pledged to this account.",
    },
  ];
}

function Detail({ movement, run, recorded }: MovementItemProps): ReactElement {
  const styles = useStyles();
  const mayPushBack = useMayPushBack();
  useEffect(() => (recorded ? undefined : prepareJob()), [recorded, run.result]);
  const { number, reason, value, custodian, reference, waitsFor, cycle } = movement;
  const facts = [
    `Ticket #${number}, reference ${reference}.`,
    `Worth ${formatMoney(value)} ${run.view.kpis.currency} after haircuts${custodian && `, at ${custodian}`}.`,
    waitsFor.length > 0 && `Waits for ${listOf(waitsFor.map((ticket) => `#${ticket}`))}.`,
    cycle !== null && `Settles together with the others of cycle ${cycle}.`,
  ];
  return (
    <div className={styles.detail}>
      <p className={styles.reason}>{reason}</p>
      <Hint>{facts.filter(Boolean).join(" ")}</Hint>
      {!recorded &&
        choicesFor(movement).map(({ kind, label, effect }) => (
          <div key={kind} className={styles.choice}>
            <Action size="small" whileBusy={mayPushBack} run={() => pushBack(movement, kind)}>
              {label}
            </Action>
            <Hint>{effect}</Hint>
          </div>
        ))}
      <Hint>
        <TextLink onClick={() => askAboutAccount(`${movement.agreement} ${movement.side}`)}>
          Why not another asset?
        </TextLink>
      </Hint>
    </div>
  );
}

export function MovementItem(props: MovementItemProps): ReactElement {
  const styles = useStyles();
  const [open, setOpen] = useState(false);
  const { action, assetId, quantity, agreement, side, settleDate } = props.movement;
  return (
    <li>
      <button className={styles.summary} aria-expanded={open} onClick={() => setOpen(!open)}>
        <span>
          {action} <b>{assetId}</b>
        </span>{" "}
        <span className={styles.figure}>{formatQuantity(quantity)}</span>{" "}
        <span className={styles.small}>
          {agreement} {side}{" "}
          {isChanged(props.run, props.movement) && (
            <Badge size="small" appearance="tint">
              Changed
            </Badge>
          )}
        </span>{" "}
        <span className={styles.figure}>
          <span className={styles.small}>settles {formatDay(settleDate)}</span>
        </span>
      </button>
      {open && <Detail {...props} />}
    </li>
  );
}

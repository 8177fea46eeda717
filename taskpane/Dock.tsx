import { Button, makeStyles, ProgressBar, Text, tokens } from "@fluentui/react-components";
import { Stop16Filled } from "@fluentui/react-icons/svg/stop";
import { type ReactElement, useEffect, useState } from "react";
import { type Activity, activityStore, noticeStore, waitingForEditStore } from "./state/activity";
import { useStore } from "./state/store";
import { Figures } from "./ui/Figures";
import { Hint, Spread, Stack } from "./ui/layout";
import { Message } from "./ui/Message";

const useStyles = makeStyles({
  dock: {
    maxHeight: "60vh",
    overflowY: "auto",
    flexShrink: 0,
    padding: `${tokens.spacingVerticalM} var(--gutter)`,
    backgroundColor: tokens.colorNeutralBackground1,
    borderTop: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke2}`,
    boxShadow: tokens.shadow16,
    zIndex: 1,
  },
});

function useElapsedSeconds(startedAt: number | undefined): number {
  const [now, setNow] = useState(0);
  useEffect(() => {
    if (startedAt === undefined) return;
    const timer = setInterval(() => setNow(performance.now()), 250);
    return () => clearInterval(timer);
  }, [startedAt]);
  return Math.max(0, now - (startedAt ?? now)) / 1000;
}

function Progress({ activity }: { readonly activity: Activity }): ReactElement {
  const { title, detail, clock, figures, stop } = activity;
  const elapsed = useElapsedSeconds(clock?.startedAt);
  const fraction = clock ? Math.min(1, elapsed / clock.limit) : activity.fraction;
  return (
    <>
      <div role="status">
        <Spread>
          <Text weight="semibold">{title}</Text>
          {clock && <Text size={200} aria-hidden>{`${Math.floor(elapsed)} s of ${clock.limit} s`}</Text>}
        </Spread>
        {detail && <Hint>{detail}</Hint>}
      </div>
      <ProgressBar thickness="large" value={fraction} aria-label={title} />
      {figures && <Figures figures={figures} />}
      {stop && (
        <Button autoFocus icon={<Stop16Filled />} onClick={stop.run}>
          {stop.label}
        </Button>
      )}
    </>
  );
}

/** Progress and notices stay in sight, whichever tab is open and however far it is scrolled. */
export function Dock(): ReactElement | null {
  const styles = useStyles();
  const activity = useStore(activityStore);
  const notice = useStore(noticeStore);
  const waiting = useStore(waitingForEditStore);
  if (!activity && !notice) return null;
  return (
    <section className={styles.dock} aria-label="Activity">
      <Stack>
        {notice && (
          <Message
            intent={notice.intent}
            onDismiss={() => noticeStore.set(null)}
            actions={[notice.action, notice.otherAction].map(
              (action) =>
                action && (
                  <Button key={action.label} size="small" onClick={action.run}>
                    {action.label}
                  </Button>
                ),
            )}
          >
            {notice.text}
          </Message>
        )}
        {activity && waiting && (
          <Message intent="info">Excel is waiting for you to finish a cell. Press Enter or Esc there to go on.</Message>
        )}
        {activity && <Progress activity={activity} />}
      </Stack>
    </section>
  );
}

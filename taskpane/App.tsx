import { FluentProvider, makeStyles, Tab, TabList, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, useEffect, useRef } from "react";
import { AuditTab } from "./audit/AuditTab";
import { BookTab } from "./book/BookTab";
import { Dock } from "./Dock";
import { DropTarget } from "./host/DropTarget";
import { hostStore } from "./host/host";
import { UnsavedSheets } from "./host/UnsavedSheets";
import { ResultTab } from "./result/ResultTab";
import { noticeStore, useBusy } from "./state/activity";
import { useStore } from "./state/store";
import { type TabKey, tabStore, ticketStepStore } from "./state/tab";
import { refreshWritten } from "./state/written";
import { StressTab } from "./stress/StressTab";
import { StudyTab } from "./study/StudyTab";
import { schemeStore, THEMES } from "./theme";
import { TicketsTab } from "./tickets/TicketsTab";
import { Boundary } from "./ui/Boundary";
import { Stack } from "./ui/layout";

const TABS: Readonly<Record<TabKey, { label: string; Content: () => ReactElement }>> = {
  book: { label: "Book", Content: BookTab },
  result: { label: "Result", Content: ResultTab },
  tickets: { label: "Tickets", Content: TicketsTab },
  stress: { label: "Stress", Content: StressTab },
  study: { label: "Study", Content: StudyTab },
  audit: { label: "Audit", Content: AuditTab },
};

const useStyles = makeStyles({
  page: {
    // In a wide window the content keeps to a column that is easy to read.
    "--gutter": "max(10px, calc(50vw - 320px))",
    display: "flex",
    flexDirection: "column",
    height: "100vh",
    overflowWrap: "anywhere",
    backgroundColor: tokens.colorNeutralBackground3,
  },
  header: {
    display: "flex",
    alignItems: "center",
    gap: tokens.spacingHorizontalS,
    paddingInline: "var(--gutter)",
    backgroundColor: tokens.colorNeutralBackground1,
    borderBottom: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke2}`,
  },
  name: {
    ...typographyStyles.subtitle2,
    display: "flex",
    gap: tokens.spacingHorizontalS,
    margin: "0 auto 0 0",
    // The tabs need the whole of a narrow pane. A screen reader still finds the heading.
    "@media (max-width: 380px)": { position: "absolute", clipPath: "inset(50%)" },
  },
  tabs: { "@media (max-width: 380px)": { flexGrow: 1, justifyContent: "space-between" } },
  // Excel's own title bar names the pane.
  word: { "@media (max-width: 520px)": { display: "none" } },
  tab: { "@media (max-width: 460px)": { paddingInline: tokens.spacingHorizontalXXS } },
  main: {
    flexGrow: 1,
    minHeight: 0,
    overflowY: "auto",
    // A field that takes the focus must not stay under a bar that sticks to the bottom.
    scrollPaddingBottom: "120px",
    padding: `${tokens.spacingVerticalM} var(--gutter)`,
  },
  panel: { outlineStyle: "none" },
});

function openTab(tab: TabKey): void {
  noticeStore.set(null);
  tabStore.set(tab);
}

export function App(): ReactElement {
  const styles = useStyles();
  const scheme = useStore(schemeStore);
  const tab = useStore(tabStore);
  const step = useStore(ticketStepStore);
  const host = useStore(hostStore);
  const busy = useBusy();
  const main = useRef<HTMLElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const { label, Content } = TABS[tab];

  useEffect(() => {
    main.current?.scrollTo(0, 0);
    // The user may have deleted or renamed sheets since the list was last made.
    if (host) void refreshWritten();
  }, [tab, step, host]);

  // A button that goes away, such as Stop, would leave the keyboard nowhere. Focus is never taken from Excel.
  useEffect(() => {
    if (document.hasFocus() && document.activeElement === document.body) panel.current?.focus({ preventScroll: true });
  }, [tab, step, busy]);

  return (
    <FluentProvider theme={THEMES[scheme]} style={{ colorScheme: scheme }}>
      <div className={styles.page}>
        <header className={styles.header}>
          <h1 className={styles.name}>
            <img src="assets/icon.svg" alt="CRHO" width={22} height={22} />
            <span className={styles.word} aria-hidden>
              CRHO
            </span>
          </h1>
          <TabList className={styles.tabs} selectedValue={tab} onTabSelect={(_, { value }) => openTab(value as TabKey)}>
            {Object.entries(TABS).map(([key, entry]) => (
              <Tab key={key} value={key} className={styles.tab}>
                {entry.label}
              </Tab>
            ))}
          </TabList>
        </header>
        <main ref={main} className={styles.main}>
          <div ref={panel} className={styles.panel} role="tabpanel" aria-label={label} tabIndex={-1}>
            <Boundary key={tab} fallback="This tab could not be shown. Your sheets and the last result are unchanged.">
              <Stack>
                <UnsavedSheets />
                <Content />
              </Stack>
            </Boundary>
          </div>
        </main>
        <Dock />
        <DropTarget />
      </div>
    </FluentProvider>
  );
}

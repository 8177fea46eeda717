import { Field, Input, makeStyles, Radio, RadioGroup, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Settings } from "../../src/book/types";
import { SEARCH_OPTIONS } from "../../src/search/options";
import { entriesStore, faultOf, YES } from "../state/settings";
import { useStore } from "../state/store";
import { Hint } from "../ui/layout";

type Effort = "calls" | "budget" | "everything";

const MAX_TICKETS = SEARCH_OPTIONS.find(({ key }) => key === "maxTickets")!;
const FIRST_BUDGET = "50";

export const EFFORT_KEYS = ["callsOnly", MAX_TICKETS.key];

const useStyles = makeStyles({
  group: { marginLeft: `calc(-1 * ${tokens.spacingHorizontalS})` },
  budget: { display: "flex", alignItems: "center", justifyContent: "space-between" },
  count: { width: "76px", flexShrink: 0 },
});

/** How much moving the run may ask for. The book's own Scope and Max Tickets still hold, and the hint says so. */
export function EffortField({ settings }: { readonly settings: Settings }): ReactElement {
  const styles = useStyles();
  const entries = useStore(entriesStore);
  const { callsOnly = "", maxTickets = "" } = entries;
  const effort: Effort = callsOnly === YES ? "calls" : maxTickets.trim() ? "budget" : "everything";
  const choose = (chosen: Effort, budget = chosen === "budget" ? FIRST_BUDGET : ""): void =>
    entriesStore.set({ ...entries, callsOnly: chosen === "calls" ? YES : "", maxTickets: budget });
  return (
    <div>
      <RadioGroup
        aria-label="Effort"
        className={styles.group}
        value={effort}
        onChange={(_, { value }) => choose(value as Effort)}
      >
        <Radio value="calls" label="Calls and returns only" />
        <div className={styles.budget}>
          <Radio value="budget" label="A budget of tickets" />
          <Input
            className={styles.count}
            aria-label={MAX_TICKETS.label}
            inputMode="numeric"
            value={maxTickets}
            onChange={(_, { value }) => choose("budget", value)}
          />
        </div>
        <Radio value="everything" label="Everything that saves money" />
      </RadioGroup>
      {faultOf(MAX_TICKETS, entries) && <Field validationMessage={faultOf(MAX_TICKETS, entries)} />}
      {settings.scope === "Calls Only" && <Hint>The book's Scope is Calls Only, which holds for all three.</Hint>}
      {settings.maxTickets !== null && effort !== "budget" && (
        <Hint>The book's Max Tickets of {settings.maxTickets} holds, unless you give a budget.</Hint>
      )}
    </div>
  );
}

import { Text } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { OverrideRow } from "../../src/day/overrides-sheet";
import { isOwnInput, OVERRIDES_SHEET } from "../../src/reading/own-inputs";
import { countOf } from "../../src/tables/wording";
import type { ReadBook } from "../state/book";
import { takeBack } from "../state/push-back";
import { Action } from "../ui/Action";
import { Hint, List, Spread } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";
import { useMayPushBack } from "./useMayPushBack";

const RULE_WORDS: Readonly<Record<string, string>> = {
  Keep: "stays as it is",
  "No More": "does not grow",
  Never: "is never used",
};

function OverrideItem({ row }: { readonly row: OverrideRow }): ReactElement {
  const { rule, quantity, assetId, custodian, agreement, side, reason, validTo } = row;
  const name = `${assetId || "Every asset"} ${RULE_WORDS[rule] ?? `ends at ${rule.toLowerCase()} ${quantity}`}`;
  const account = `${agreement || "Every agreement"} ${side}`.trim();
  return (
    <li>
      <Spread>
        <div>
          <Text weight="semibold">{name}</Text>
          <Hint>{[account, custodian].filter(Boolean).join(", at ")}</Hint>
          <Hint>{[reason, validTo && `lapses after ${validTo}`].filter(Boolean).join(": ")}</Hint>
        </div>
        <Action
          size="small"
          whileBusy={useMayPushBack()}
          aria-label={`Take back: ${name}, ${account}`}
          run={() => takeBack(row)}
        >
          Take back
        </Action>
      </Spread>
    </li>
  );
}

/** Overrides outlast the morning that made them, so they are in sight wherever a run starts. */
export function OverridesSection({ read }: { readonly read: ReadBook }): ReactElement | null {
  const [shown, more] = useFirstFew(read.overrides, 5);
  const places = (read.view?.book.overrides ?? []).map(({ place }) => place);
  const theirs = places.filter(({ sheet = "" }) => !isOwnInput({ name: sheet }));
  const theirCount = new Set(theirs.map(({ sheet, cell }) => `${sheet} ${cell}`)).size;
  if (!shown.length && !theirCount) return null;
  return (
    <Section
      title={`${countOf(read.overrides.length + theirCount, "override")} in force`}
      hint={shown.length ? `Kept on the sheet ${OVERRIDES_SHEET}.` : undefined}
    >
      {shown.length > 0 && (
        <List>
          {shown.map((row, index) => (
            <OverrideItem key={index} row={row} />
          ))}
        </List>
      )}
      {more}
      {theirCount > 0 && (
        <Hint>
          Your own sheet {theirs[0].sheet} has {countOf(theirCount, "override")}, which only you can change.
        </Hint>
      )}
    </Section>
  );
}

import type { ReactElement } from "react";
import { askEngine } from "../../src/hosts/worker/engine-client";
import type { BookView } from "../../src/hosts/worker/engine-views";
import { type Understanding, unreadColumnsOf } from "../../src/reading/understanding";
import { formatMoney } from "../../src/tables/wording";
import { writeReport } from "../state/written";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";

interface TotalsSectionProps {
  readonly view: BookView;
  readonly understanding: Understanding;
}

export function TotalsSection({ view: { totals, book }, understanding }: TotalsSectionProps): ReactElement {
  const sum = totals.reduce((total, { marketValue }) => total + marketValue, 0);
  const writeEligibility = (): Promise<void> =>
    writeReport("Eligibility", () => askEngine((engine) => engine.eligibilitySheets(book)));
  const unread = unreadColumnsOf(understanding);
  return (
    <Section title="What you hold" hint="Posted or not, with accrued interest. Tie it to your custodian's statement.">
      <FigureTable
        label="Market value by class and currency"
        headers={["Class", "Market value"]}
        strong={0}
        rows={[
          ["Total", `${formatMoney(sum)} ${book.settings.reportingCurrency}`],
          ...totals.map(({ assetClass, currency, localValue }) => [
            assetClass,
            `${formatMoney(localValue)} ${currency}`,
          ]),
        ]}
      />
      {unread.map(({ table, sheet, headers }) => (
        <Hint key={`${table} ${sheet}`}>
          Not read on {sheet}: {headers.join(", ")}
        </Hint>
      ))}
      {unread.length === 0 && <Hint>Every column was read.</Hint>}
      <Action run={writeEligibility}>What can I post where?</Action>
    </Section>
  );
}

import type { ReactElement } from "react";
import type { BookView, CallView } from "../../src/hosts/worker/engine-views";
import { countOf, formatMoney } from "../../src/tables/wording";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { formatDay, NONE } from "../ui/format";
import { Section } from "../ui/Section";

interface CallTableProps {
  readonly label: string;
  readonly verb: string;
  readonly calls: readonly CallView[];
}

/** Amounts are in each agreement's currency, as the counterparty states them. */
function CallTable({ label, verb, calls }: CallTableProps): ReactElement {
  const [{ agreementCurrency: first }] = calls;
  const oneCurrency = calls.every(({ agreementCurrency }) => agreementCurrency === first);
  const hasDeadlines = calls.some(({ deadline }) => deadline !== null);
  return (
    <FigureTable
      label={label}
      first={4}
      headers={["Account", oneCurrency ? `${verb} (${first})` : verb, ...(hasDeadlines ? ["By"] : [])]}
      rows={calls.map(({ label: account, agreementAmount, agreementCurrency, deadline }) => [
        account,
        formatMoney(agreementAmount) + (oneCurrency ? "" : ` ${agreementCurrency}`),
        ...(hasDeadlines ? [deadline ? formatDay(deadline) : NONE] : []),
      ])}
    />
  );
}

export function CallsSection({ view: { calls: all, disputes, book } }: { readonly view: BookView }): ReactElement {
  const [calls, returns] = ["Call", "Return"].map((kind) => all.filter((call) => call.kind === kind));
  const hasPending = book.pending?.some(({ settled }) => !settled);
  return (
    <Section
      title={calls.length ? `${countOf(calls.length, "call")} to meet` : "No call to meet"}
      hint={hasPending ? "Pending transfers count as done." : undefined}
    >
      {calls.length > 0 && <CallTable label="Calls to meet" verb="To deliver" calls={calls} />}
      {(returns.length > 0 || disputes.length > 0) && (
        <div>
          {returns.length > 0 && (
            <Fold title={`${countOf(returns.length, "return")} to collect`}>
              <CallTable label="Returns to collect" verb="To recall" calls={returns} />
            </Fold>
          )}
          {disputes.length > 0 && (
            <Fold title={`${countOf(disputes.length, "call")} in dispute`} open={disputes.length <= 3}>
              <FigureTable
                label="Disputed amounts"
                headers={["Account", "Calculated less agreed"]}
                rows={disputes.map(({ label, amount, currency }) => [label, `${formatMoney(amount)} ${currency}`])}
              />
            </Fold>
          )}
        </div>
      )}
    </Section>
  );
}

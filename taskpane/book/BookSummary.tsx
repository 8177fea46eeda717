import type { ReactElement } from "react";
import type { BookView } from "../../src/hosts/worker/engine-views";
import { countOf, formatMoney, formatQuantity } from "../../src/tables/wording";
import { openBookStore, openFiles } from "../host/browser-host";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Figures } from "../ui/Figures";
import { FigureTable } from "../ui/FigureTable";
import { FileButton } from "../ui/FileButton";
import { Fold } from "../ui/Fold";
import { Row } from "../ui/layout";
import { Section } from "../ui/Section";
import { formatDate } from "../ui/format";
import { Warnings } from "../ui/Warnings";
import { BOOK_FILES } from "./starters";

function Calls({ accounts, book }: BookView): ReactElement {
  const short = accounts.filter((account) => account.shortfall > 0).sort((a, b) => b.shortfall - a.shortfall);
  if (!short.length) return <></>;
  return (
    <Fold title={`${countOf(short.length, "call")} to meet`}>
      <FigureTable
        label="Calls to meet"
        headers={["Account", `To deliver (${book.settings.reportingCurrency})`]}
        rows={short.map(({ label, shortfall }) => [label, formatMoney(shortfall)])}
      />
    </Fold>
  );
}

export function BookSummary({ view }: { readonly view: BookView | null }): ReactElement | null {
  const file = useStore(openBookStore);
  if (!view && !file) return null;
  const settings = view?.book.settings;
  return (
    <Section
      title={file?.name ?? "Your book"}
      hint={settings && `Valued on ${formatDate(settings.valuationDate)}, in ${settings.reportingCurrency}`}
    >
      {view && (
        <>
          <Figures
            figures={{
              Positions: formatQuantity(view.book.positions.length),
              Agreements: formatQuantity(view.book.agreements.length),
              Accounts: formatQuantity(view.accounts.length),
            }}
          />
          <Calls {...view} />
          <Warnings warnings={view.warnings} />
        </>
      )}
      {file && (
        <Row>
          <FileButton size="small" accept={BOOK_FILES} multiple onFiles={openFiles}>
            Open another book
          </FileButton>
          <Action size="small" run={() => openBookStore.set(null)}>
            Close
          </Action>
        </Row>
      )}
    </Section>
  );
}

import type { ReactElement } from "react";
import type { BookView } from "../../src/hosts/worker/engine-views";
import { formatQuantity } from "../../src/tables/wording";
import { keepOwnSheets, openBookStore, openFiles } from "../host/browser-host";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Figures } from "../ui/Figures";
import { FileButton } from "../ui/FileButton";
import { Row } from "../ui/layout";
import { Section } from "../ui/Section";
import { formatDate } from "../ui/format";
import { Warnings } from "../ui/Warnings";
import { BOOK_FILES } from "./starters";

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
          {file.ownSheets && (
            <Action size="small" run={() => keepOwnSheets(file)}>
              Download CRHO's changes
            </Action>
          )}
        </Row>
      )}
    </Section>
  );
}

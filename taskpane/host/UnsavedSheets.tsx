import { type ReactElement, useEffect } from "react";
import { listOf } from "../../src/tables/wording";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Message } from "../ui/Message";
import { keepOwnSheets, unsavedStore } from "./browser-host";

/** Outside Excel, overrides and answers live in the page until they are downloaded, so it says so and asks before closing. */
export function UnsavedSheets(): ReactElement | null {
  const unsaved = useStore(unsavedStore);
  useEffect(() => {
    if (!unsaved) return;
    const listening = new AbortController();
    window.addEventListener("beforeunload", (event) => event.preventDefault(), listening);
    return () => listening.abort();
  }, [unsaved]);
  if (!unsaved) return null;
  return (
    <Message
      intent="info"
      onDismiss={() => unsavedStore.set(null)}
      actions={
        <Action size="small" run={() => keepOwnSheets(unsaved)}>
          Download to keep
        </Action>
      }
    >
      The changes to {listOf(unsaved.ownSheets!.map(({ name }) => name))} for {unsaved.name} are only in this page.
    </Message>
  );
}

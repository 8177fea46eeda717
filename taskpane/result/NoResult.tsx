import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useBookView } from "../state/book";
import { optimize } from "../state/optimize";
import { tabStore } from "../state/tab";
import { Action } from "../ui/Action";
import { Section } from "../ui/Section";

export function NoResult({ hint }: { readonly hint: string }): ReactElement {
  return (
    <Section title="No result yet" hint={hint}>
      {useBookView() ? (
        <Action appearance="primary" run={optimize}>
          Optimize
        </Action>
      ) : (
        <Button onClick={() => tabStore.set("book")}>Start with the book</Button>
      )}
    </Section>
  );
}

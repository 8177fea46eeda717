import type { ReactElement } from "react";
import { Message } from "./Message";
import { Sentences } from "./Sentences";

export function Warnings({ warnings }: { readonly warnings: readonly string[] }): ReactElement | null {
  if (!warnings.length) return null;
  return <Message intent="warning">{warnings.length === 1 ? warnings[0] : <Sentences sentences={warnings} />}</Message>;
}

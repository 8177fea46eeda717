import { Link } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { formatQuantity } from "../../src/tables/wording";

const STEP = 50;

/** The start of a list that may run to thousands, and a link that shows more of it. */
export function useFirstFew<T>(items: readonly T[], first: number): [shown: readonly T[], more: ReactNode] {
  const [count, setCount] = useState(first);
  const hidden = items.length - count;
  if (hidden <= 1) return [items, null];
  return [
    items.slice(0, count),
    <Link key="more" onClick={() => setCount(count + STEP)}>
      {hidden <= STEP ? `Show ${hidden} more` : `Show ${STEP} more of ${formatQuantity(hidden)}`}
    </Link>,
  ];
}

import { Play20Filled } from "@fluentui/react-icons/svg/play";
import type { ReactElement } from "react";
import type { Book } from "../../src/book/types";
import type { OptionSpec } from "../../src/tables/option-spec";
import { SEARCH_OPTIONS } from "../../src/search/options";
import { useInExcel } from "../host/host";
import { optimize } from "../state/run";
import { Action } from "../ui/Action";
import { Pair } from "../ui/layout";
import { Section } from "../ui/Section";
import { OptionField, OptionFold, QuantumFold } from "./OptionFields";

const specOf = (key: string): OptionSpec => SEARCH_OPTIONS.find((spec) => spec.key === key)!;
const TIME_LIMIT = specOf("timeLimit");
const MAX_TICKETS = specOf("maxTickets");
const OTHERS = SEARCH_OPTIONS.filter((spec) => spec !== TIME_LIMIT && spec !== MAX_TICKETS);

export function OptimizeSection({ book }: { readonly book: Book }): ReactElement {
  const { maxTickets } = book.settings;
  return (
    <Section title="Find the cheapest allocation" hint={useInExcel() ? "The result goes on new sheets." : undefined}>
      <Pair>
        <OptionField spec={TIME_LIMIT} brief unit="s" />
        <OptionField spec={MAX_TICKETS} brief blank={maxTickets === null ? "No limit" : `${maxTickets} (book)`} />
      </Pair>
      <Action appearance="primary" size="large" icon={<Play20Filled />} run={optimize}>
        Optimize
      </Action>
      <div>
        <OptionFold title="Search settings" specs={OTHERS} />
        <QuantumFold />
      </div>
    </Section>
  );
}

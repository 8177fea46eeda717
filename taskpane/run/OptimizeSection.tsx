import { Play20Filled } from "@fluentui/react-icons/svg/play";
import type { ReactElement } from "react";
import type { Book } from "../../src/book/types";
import { QUANTUM_OPTIONS } from "../../src/qaoa/options";
import { SEARCH_OPTIONS } from "../../src/search/options";
import { useInExcel } from "../host/host";
import { optimize } from "../state/optimize";
import { SHEET_OPTIONS } from "../state/run-sheets";
import { Action } from "../ui/Action";
import { Section } from "../ui/Section";
import { EFFORT_KEYS, EffortField } from "./EffortField";
import { OptionField, OptionFold, QuantumFold } from "./OptionFields";

const TIME_LIMIT = SEARCH_OPTIONS.find(({ key }) => key === "timeLimit")!;
const OTHERS = SEARCH_OPTIONS.filter((spec) => spec !== TIME_LIMIT && !EFFORT_KEYS.includes(spec.key));

export function OptimizeSection({ book }: { readonly book: Book }): ReactElement {
  const inExcel = useInExcel();
  return (
    <Section title="How much to move">
      <EffortField settings={book.settings} />
      <Action appearance="primary" size="large" icon={<Play20Filled />} run={optimize}>
        Optimize
      </Action>
      <OptionField spec={TIME_LIMIT} brief unit="s" />
      <div>
        <OptionFold title="Search settings" specs={OTHERS} inner={QUANTUM_OPTIONS}>
          <QuantumFold />
        </OptionFold>
        {inExcel && <OptionFold title="Sheet settings" specs={SHEET_OPTIONS} />}
      </div>
    </Section>
  );
}

import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { BookView } from "../../src/hosts/worker/engine-views";
import { countOf } from "../../src/tables/wording";
import { ProblemList } from "../book/ProblemList";
import { useInExcel } from "../host/host";
import { showCell, useBookView } from "../state/book";
import { runStore } from "../state/run";
import { useStore } from "../state/store";
import { tabStore } from "../state/tab";
import { Action } from "../ui/Action";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";
import { addReadyScenarios, fitsBook, runStress, stressStore } from "./state";
import { StressResults } from "./StressResults";

function Start({ view }: { readonly view: BookView }): ReactElement {
  const inExcel = useInExcel();
  const run = useStore(runStore);
  const { stress } = view.book;
  if (!stress) {
    return (
      <>
        <Action appearance="primary" run={addReadyScenarios}>
          Add ready scenarios
        </Action>
        <Hint>
          They move yields, equities, the currency, haircuts and ratings. They are a starting point to edit, and no
          regulatory calculation.
        </Hint>
      </>
    );
  }
  if (stress.errors.length > 0) {
    return (
      <>
        <Hint>The scenarios can run once {stress.errors.length > 1 ? "these are" : "this is"} corrected.</Hint>
        <ProblemList problems={stress.errors} onShow={inExcel ? showCell : undefined} />
      </>
    );
  }
  const label = `Run ${countOf(stress.scenarios.length, "scenario")}`;
  if (!fitsBook(run, view))
    return (
      <Action appearance="primary" run={() => runStress("today")}>
        {label}
      </Action>
    );
  return (
    <>
      <Action appearance="primary" run={() => runStress("plan")}>{`${label} after the plan`}</Action>
      <Action run={() => runStress("today")}>{`${label} from today`}</Action>
    </>
  );
}

export function StressTab(): ReactElement {
  const view = useBookView();
  const stress = useStore(stressStore);
  return (
    <>
      <Section title="Stress test" hint="What a shock would call for, and how large a move you can meet.">
        {view ? <Start view={view} /> : <Button onClick={() => tabStore.set("book")}>Start with the book</Button>}
      </Section>
      {stress && <StressResults stress={stress} view={view} />}
    </>
  );
}

import type { ReactElement } from "react";
import { countOf, formatMoney } from "../../src/tables/wording";
import { pickPlan } from "../state/optimize";
import type { Run } from "../state/run";
import { TextLink } from "../ui/layout";
import { Message } from "../ui/Message";

/** Offers the best plan of a push-back, where the one on show was kept because it changes far less. */
export function CheaperPlan({ run: { result, plan, closest, view } }: { readonly run: Run }): ReactElement | null {
  if (plan !== closest?.plan) return null;
  const saving = plan.assessment.cost.total - result.best.assessment.cost.total;
  return (
    <Message intent="info">
      This plan stays close to the one before. Another costs {formatMoney(saving)} {view.kpis.currency} less, and
      changes {countOf(closest.changesOfBest, "movement")}.{" "}
      <TextLink onClick={() => void pickPlan(result.best)}>Use that one</TextLink>
    </Message>
  );
}

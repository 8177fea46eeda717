/** What a scenario leaves unmoved that a reader might take to be moved. */
import type { Scenario, Shock } from "../../book/scenarios";
import type { Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import type { Problem } from "../../tables/problem";
import { listOf } from "../../tables/wording";

function unmovedBy(shock: Shock, { shocks }: Scenario, { agreements, fx, stress }: Book): string | false {
  if (shock.kind === "FX") {
    const movesAll = Object.keys(fx).every((currency) => shock.currencies.includes(currency));
    return movesAll && "This FX shock moves every currency of the book alike, so no rate changes.";
  }
  if (shock.kind === "Yield") {
    const movesExposure = shocks.some(
      (each) => each.kind === "Exposure" || (each.kind === "Yield" && each.exposures.length),
    );
    return !movesExposure && "No agreement has a DV01, so a change of yields moves the value of bonds and no Exposure.";
  }
  if (shock.kind !== "Exposure" && shock.kind !== "IM") return false;
  const fixed = agreements.filter(({ requirement, call }, g) => {
    const { exposure, im } = stress!.margins[g].figures;
    return requirement.route === "RQV" || (call && exposure === null && im === null);
  });
  const names = listOf(fixed.map(({ name }) => name));
  return (
    fixed.length > 0 && `A shock to Exposure or IM does not move an RQV or an agreed call that stands alone: ${names}.`
  );
}

/** Each is given once, at the first row that it is about. */
export function stressWarnings(book: Book, scenarios: readonly Scenario[]): Problem[] {
  const warnings = new Map<string, Problem>();
  for (const scenario of scenarios) {
    for (const shock of scenario.shocks) {
      const message = unmovedBy(shock, scenario, book);
      if (message && !warnings.has(message)) warnings.set(message, { ...shock.place, severity: "warning", message });
    }
  }
  const frozen = valueBook(book).accounts.filter(({ frozen, active }) => frozen && active);
  if (frozen.length === 0) return [...warnings.values()];
  const message = `No scenario calls on an account that is not optimised, however far its collateral falls: ${listOf(frozen.map(({ label }) => label))}.`;
  return [...warnings.values(), { ...frozen[0].agreement.place, severity: "warning", message }];
}

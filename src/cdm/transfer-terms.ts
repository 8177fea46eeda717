/** The elections that say how collateral moves. */
import { countOf } from "../tables/wording";
import { amountCell, type Cells, describeAmount } from "./amounts";
import type { Agreement } from "./margin-terms";
import { wordingOf } from "./notes";
import { electionOf } from "./parties";

const DIRECTIONS = { up: "Up", down: "Down", nearest: "Nearest" };

function rounding({ obligations, currency, notes }: Agreement): Cells {
  const clause = obligations.get("rounding");
  const [delivery, back] = ["deliveryAmount", "returnAmount"].map((key) => clause.get(key).number());
  const [up, down] = ["deliveryDirection", "returnDirection"].map((key) => clause.get(key).oneOf(DIRECTIONS));
  const stated = clause.get("currency").currency() ?? currency;
  if (delivery === undefined) return {};
  const step = (value: number): string => describeAmount({ value, currency: stated });
  const ways = `deliveries ${(up ?? "Up").toLowerCase()} and returns ${(down ?? "Down").toLowerCase()}`;
  notes.add("Taken", "Rounding", delivery > 0 ? `To a multiple of ${step(delivery)}: ${ways}.` : "None.");
  if (back !== undefined && back !== delivery) {
    notes.add(
      "Left out",
      "Rounding",
      `Returns round to ${step(back)}. An agreement has one Rounding, and that of deliveries is used.`,
    );
  }
  return {
    Rounding: amountCell({ value: delivery, currency: stated }, currency),
    "Delivery Rounding": up,
    "Return Rounding": down,
  };
}

function fullReturn({ elections, notes }: Agreement): Cells {
  const clause = elections.get("finalReturns");
  const applies = clause.get("applicable").flag();
  if (applies === undefined) return {};
  const wording = wordingOf(clause.get("additionalLanguage"));
  const text = applies
    ? "When nothing is owed, everything comes back."
    : "MTA and rounding apply even when nothing is owed.";
  notes.add("Taken", "Final return", wording ? `${text} The clause reads: "${wording}"` : text);
  return { "Full Return": applies ? "Yes" : "No" };
}

const CONSENTS = { consentrequired: true, consentrequirednodelay: true, noconsent: false };

function substitution({ elections, us, notes }: Agreement): Cells {
  const election = electionOf(elections.get("substitution"), us);
  const stated = [election.get("needsConsent").flag(), election.get("legacyConsent").oneOf(CONSENTS)];
  if (stated.every((needed) => needed === undefined)) return {};
  const needsConsent = stated.includes(true);
  notes.add(
    "Taken",
    "Substitution",
    needsConsent
      ? "It needs the other party's consent, so Substitution Allowed is No. Set it to Yes once they agree."
      : "It needs no consent.",
  );
  return { "Substitution Allowed": needsConsent ? "No" : "Yes" };
}

const DAYS = {
  same: 0,
  next: 1,
  firstlbd: 1,
  firstday: 1,
  firstlocalbusinessday: 1,
  secondlbd: 2,
  secondday: 2,
  secondlocalbusinessday: 2,
  thirdday: 3,
  thirdlocalbusinessday: 3,
};

function deliveryDays({ obligations, notes }: Agreement): Cells {
  const clause = obligations.get("collateralTransferTiming");
  const timing = clause.either("transferSettlementTiming", "collateralTransferTimingDefinition");
  const stated = [
    timing.get("cashCollateralTransferSettlementTime"),
    // The model spells it so.
    timing.either("securititesCollateralTransferSettlementTime", "securitiesCollateralTransferSettlementTime"),
  ].flatMap((field) => field.oneOf(DAYS) ?? []);
  if (stated.length === 0) return {};
  const days = Math.min(...stated);
  const differ = new Set(stated).size > 1 ? " Cash and securities differ, and the earlier counts for both." : "";
  notes.add(
    "Taken",
    "Transfer timing",
    `A call is met ${days ? `within ${countOf(days, "business day")}` : "on the same day"}.${differ}`,
  );
  return { "Delivery Days": days };
}

export function transferTerms(agreement: Agreement): Cells {
  return Object.assign({}, ...[rounding, fullReturn, substitution, deliveryDays].map((read) => read(agreement)));
}

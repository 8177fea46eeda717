/** The elections that say how much we must post. */
import { Exact } from "../margin/exact";
import { amountCell, type Cells, describeAmount } from "./amounts";
import { describeElection, type ElectedAmount, electedAmount, ratingTermRows } from "./elected-amounts";
import { type Field, inWords } from "./field";
import { FileNotes, wordingOf } from "./notes";
import { electionOf, labelOf, type Parties, type Party, roleOf } from "./parties";

/** Which printed form an agreement is on: the 1994 and 1995 annexes, the 2016 VM annex, or an IM annex or deed. */
export type Form = "legacy" | "VM" | "IM";

export interface Agreement extends Parties {
  readonly form: Form;
  readonly currency: string;
  readonly elections: Field;
  readonly obligations: Field;
  readonly notes: FileNotes;
}

/** The figures of the day, which no agreement holds. */
export type Figure = "Exposure" | "IM" | "IA" | "RQV";

interface MarginTerms {
  readonly cells: Cells;
  readonly ratingTerms: readonly Cells[];
  readonly figures: readonly Figure[];
}

const ZERO: ElectedAmount = { amount: { value: 0 } };

/** The party that alone posts, where there is one. */
function solePoster({ elections, us, them }: Agreement): Party | undefined {
  const oneWay = elections.get("oneWayProvisions");
  const providers = elections.get("postingObligations").get("securityProvider").list().map(roleOf);
  const roles = [
    oneWay.get("isApplicable").flag() === false ? undefined : roleOf(oneWay.get("postingParty")),
    roleOf(elections.get("singlePostingParty").get("party")),
    providers.length === 1 ? providers[0] : undefined,
  ];
  return [us, them].find(({ role }) => roles.includes(role));
}

/** The other party's amount, which gets no notes of its own. */
function theirAmount(clause: Field, { them }: Agreement): ElectedAmount | undefined {
  const election = electionOf(clause, them);
  return election.exists ? electedAmount(election, "min", "", new FileNotes("", {})) : ZERO;
}

/** A threshold or an MTA. Where it cannot be read it is 0, which asks the most of us. */
function ourAmount(clause: Field, term: string, { us, notes }: Agreement): ElectedAmount | undefined {
  const election = electionOf(clause, us);
  if (!election.exists) return undefined;
  const elected = electedAmount(election, "min", term, notes);
  if (!elected)
    notes.add(
      "Check",
      term,
      `We do not model ours, which is ${describeElection(election)}. It counts as 0 until you enter it.`,
    );
  else
    notes.add(
      "Taken",
      term,
      elected.byRating ? "Ours is in Rating Terms." : `Ours is ${describeAmount(elected.amount)}.`,
    );
  return elected;
}

function minimumTransfer(agreement: Agreement): ElectedAmount | undefined {
  const clause = agreement.obligations.get("minimumTransferAmount");
  const [ours, theirs] = [ourAmount(clause, "MTA", agreement), theirAmount(clause, agreement)];
  if (ours?.amount.value === Infinity) {
    agreement.notes.add("Check", "MTA", "An MTA cannot be unlimited. It counts as 0 until you enter it.");
    return undefined;
  }
  if (ours && JSON.stringify(ours) !== JSON.stringify(theirs)) {
    const stated = theirs && !theirs.byRating ? `, ${describeAmount(theirs.amount)},` : "";
    agreement.notes.add(
      "Left out",
      "Their MTA",
      `The other party's MTA${stated} governs returns. Ours is used both ways.`,
    );
  }
  return ours;
}

const APPROACHES = { distinct: "Distinct", allocated: "Allocated", greaterof: "Greater Of" };

function initialMarginTerms(
  { obligations, currency, notes }: Agreement,
  threshold?: ElectedAmount,
): Omit<MarginTerms, "ratingTerms"> {
  const rule = obligations.get("marginApproach").get("marginApproach").oneOf(APPROACHES);
  const lowest = threshold && {
    ...threshold.amount,
    value: Math.min(...(threshold.byRating ?? [threshold.amount.value])),
  };
  if (threshold?.byRating) {
    notes.add(
      "Check",
      "Threshold",
      `Rating Terms has no IM Threshold, so the lowest, ${describeAmount(lowest!)}, counts. Enter today's.`,
    );
  }
  const cells = { "IM Threshold": lowest && amountCell(lowest, currency), "Hybrid Rule": rule };
  if (rule === "Greater Of") {
    notes.add(
      "Taken",
      "Margin approach",
      "Greater Of: we post the larger of the IM and the other CSA's independent amount.",
    );
    return { cells: { ...cells, Route: "Hybrid" }, figures: ["IM", "IA"] };
  }
  if (rule) {
    notes.add(
      "Taken",
      "Margin approach",
      `${rule}: this agreement covers the IM alone, and any independent amount stays with the other CSA.`,
    );
  }
  if (rule === "Allocated") {
    notes.add(
      "Check",
      "Margin approach",
      "The IM posted here reduces the other CSA's independent amount. Enter that one net.",
    );
  }
  return { cells: { ...cells, Route: "SIMM" }, figures: ["IM"] };
}

interface IndependentAmounts {
  /** Undefined where the user has to enter it. */
  readonly ours: ElectedAmount | undefined;
  readonly netted: boolean;
  /** Whether the other party's was set against ours. */
  readonly offset: boolean;
  /** What is left of the other party's, once it has been set against ours. It works as a further threshold. */
  readonly theirExcess: number;
}

/** The printed form asks for Exposure + our independent amount − theirs − our threshold. */
function independentAmounts(agreement: Agreement, standard: boolean, oneWay: boolean): IndependentAmounts {
  const { obligations, us, currency, notes } = agreement;
  const term = "Independent amount";
  const clause = obligations.either("independentAmount", "legacyIndependentAmount");
  const election = electionOf(clause, us);
  const ours = election.exists ? electedAmount(election, "max", term, notes) : ZERO;
  const theirs = theirAmount(clause, agreement);
  const wording = wordingOf(clause.get("additionalLanguage"));
  if (wording)
    notes.add(
      "Check",
      term,
      `Whatever is due under this wording goes under IA, with Route LegacyIA and Net IA Yes: "${wording}"`,
    );
  if (!ours)
    notes.add("Check", term, `We do not model ours, which is ${describeElection(election)}. Enter today's under IA.`);
  else if (election.exists)
    notes.add("Taken", term, ours.byRating ? "Ours is in Rating Terms." : `Ours is ${describeAmount(ours.amount)}.`);

  const unchanged = { ours, netted: standard, offset: false, theirExcess: 0 };
  if (theirs && !theirs.byRating && theirs.amount.value === 0) return unchanged;
  const isPlain = (elected?: ElectedAmount): elected is ElectedAmount =>
    !!elected && !elected.byRating && (elected.amount.currency ?? currency) === currency;
  if (!standard || oneWay || !isPlain(ours) || !isPlain(theirs)) {
    const stated = theirs && !theirs.byRating ? `, ${describeAmount(theirs.amount)},` : "";
    notes.add(
      "Check",
      term,
      `The other party's${stated} was not set against ours. If the agreement does that, we owe less than the book shows.`,
    );
    return unchanged;
  }
  const net = new Exact(ours.amount.value).minus(theirs.amount.value).toNumber();
  notes.add(
    "Check",
    term,
    `The printed form sets the other party's, ${describeAmount(theirs.amount)}, against ours, so IA is ${describeAmount({ value: Math.max(0, net), currency })}. If the signed agreement does not, enter ours in full.`,
  );
  return { ours: { amount: { value: Math.max(0, net) } }, netted: true, offset: true, theirExcess: Math.max(0, -net) };
}

function withExcess(
  threshold: ElectedAmount | undefined,
  excess: number,
  { currency, notes }: Agreement,
): ElectedAmount | undefined {
  if (excess === 0) return threshold;
  const { amount, byRating } = threshold ?? ZERO;
  const says = `The other party's independent amount is ${describeAmount({ value: excess, currency })} above ours`;
  if ((amount.currency ?? currency) !== currency) {
    notes.add("Check", "Threshold", `${says}. Take that off the Exposure that you enter.`);
    return threshold;
  }
  notes.add("Check", "Threshold", `${says}, and VM Threshold includes that.`);
  const raised = (value: number): number => new Exact(value).plus(excess).toNumber();
  return { amount: { ...amount, value: raised(amount.value) }, byRating: byRating?.map(raised) };
}

/** Whether a clause keeps the printed form's definition. */
function isStandard({ obligations, notes }: Agreement, key: string): boolean {
  const clause = obligations.get(key);
  if (!clause.exists || clause.get(key).word() === "standard") return true;
  const term = inWords(key).replace(/^./, (letter) => letter.toUpperCase());
  const used = /iafloor/.test(clause.get(key).word())
    ? "Our independent amount is due in full, whatever the exposure."
    : "The printed definition is used.";
  notes.add("Check", term, `The agreement has its own definition: "${clause.quote()}". ${used}`);
  return false;
}

export function marginTerms(agreement: Agreement): MarginTerms {
  const { form, obligations, currency, us, notes } = agreement;
  const poster = solePoster(agreement);
  if (poster === us) notes.add("Taken", "One way", "Only we post under this agreement.");
  const [standard] = ["creditSupportAmount", "deliveryAmount", "returnAmount"].map((key) => isStandard(agreement, key));
  const stated = ourAmount(obligations.get("threshold"), "Threshold", agreement);
  const mta = minimumTransfer(agreement);
  const cellOf = (elected?: ElectedAmount): Cells[string] => elected && amountCell(elected.amount, currency);

  let terms: MarginTerms;
  if (form === "IM")
    terms = { ...initialMarginTerms(agreement, stated), ratingTerms: ratingTermRows({ MTA: mta }, currency) };
  else {
    const { ours, netted, offset, theirExcess } = independentAmounts(agreement, standard, poster !== undefined);
    const threshold = withExcess(stated, theirExcess, agreement);
    const hasIa = !ours || ours.amount.value > 0 || offset;
    const route = hasIa ? { Route: "LegacyIA", IA: cellOf(ours), "Net IA": netted ? "Yes" : "No" } : { Route: "VM" };
    terms = {
      cells: { ...route, "VM Threshold": cellOf(threshold) },
      ratingTerms: ratingTermRows({ "VM Threshold": threshold, MTA: mta, IA: ours }, currency),
      figures: ours ? ["Exposure"] : ["Exposure", "IA"],
    };
  }
  const cells = { ...terms.cells, MTA: cellOf(mta) };
  if (!poster || poster === us) return { ...terms, cells };
  notes.add("Check", "One way", `Only ${labelOf(poster)} posts under this agreement, so its Route is Abstain.`);
  return { ...terms, cells: { ...cells, Route: "Abstain" }, figures: [] };
}

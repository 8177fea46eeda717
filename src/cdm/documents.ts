/** One file, whether an agreement or a schedule, as rows of our tables. */
import { listOf } from "../tables/wording";
import type { Cells } from "./amounts";
import { ASSET_CLASSES, type ClassTest, unknownTest } from "./criterion";
import { type CurrencyTerms, currencyTerms, scheduleCurrencyTerms } from "./currency-terms";
import type { Row } from "./rows";
import { type Field, inWords } from "./field";
import { ImportError } from "./import-error";
import { limitRows } from "./limits";
import { type Agreement, type Figure, type Form, marginTerms } from "./margin-terms";
import { type FileNotes, wordingOf } from "./notes";
import { noteUnread } from "./other-terms";
import { chooseParties, electionOf, labelOf, type Parties } from "./parties";
import { readRules, type StatedRule } from "./read-rules";
import { scheduleRows } from "./schedule";
import { transferTerms } from "./transfer-terms";

export interface Converted {
  /** Null where the file needs no row in Agreements. */
  readonly agreement: Cells | null;
  readonly figures: readonly Figure[];
  /** Null where the file is not about collateral. */
  readonly haircuts: readonly Row[] | null;
  readonly limits: readonly Cells[];
  readonly ratingTerms: readonly Cells[];
}

export const NOTHING: Converted = { agreement: null, figures: [], haircuts: null, limits: [], ratingTerms: [] };

const electionsOf = (root: Field): Field =>
  root
    .get("agreementTerms")
    .get("agreement")
    .either("creditSupportAgreementElections", "collateralTransferAgreementElections");

export function isSchedule(root: Field): boolean {
  return root
    .get("criteria")
    .list()
    .some((entry) => entry.get("treatment").exists);
}

export function checkIsCdm(root: Field, file: string): void {
  const identified = root.get("legalAgreementIdentification").get("agreementName").exists;
  if (isSchedule(root) || electionsOf(root).exists || identified) return;
  throw new ImportError(
    file,
    "is not a legal agreement or an eligible collateral schedule of the Common Domain Model: it has neither agreementTerms nor criteria. Export one of those to a file of its own.",
  );
}

function convertRules(
  rules: readonly StatedRule[],
  terms: CurrencyTerms,
  currency: string | undefined,
  notes: FileNotes,
): Pick<Converted, "haircuts" | "limits"> {
  const haircuts = scheduleRows(rules, terms, notes);
  return { haircuts, limits: limitRows(rules, haircuts, currency, notes) };
}

const needsParty = (schedule: Field): boolean =>
  schedule.get("counterparty").exists ||
  schedule
    .get("criteria")
    .list()
    .some((entry) => entry.get("appliesTo").exists);

/** Null where a question must be answered first. */
export function convertSchedule(root: Field, notes: FileNotes): Converted | null {
  const parties = needsParty(root) ? chooseParties(root.get("counterparty"), notes) : undefined;
  const rules = parties !== null && readRules(root.get("criteria"), parties?.us.role, notes);
  if (!rules) return null;
  root.get("party").skip();
  const terms = scheduleCurrencyTerms(rules);
  const { haircuts, limits } = convertRules(rules, terms, undefined, notes);
  noteUnread(root, notes);
  const own = [terms.cells["FX Haircut"] && "its FX haircut", limits.length > 0 && "its limits"].filter(
    (part) => typeof part === "string",
  );
  if (own.length === 0) {
    notes.add(
      "Check",
      "Schedule",
      "This is a schedule without an agreement. To use it, name it as an agreement's Schedule.",
    );
    return { ...NOTHING, haircuts };
  }
  notes.add(
    "Check",
    "Schedule",
    `This is a schedule without an agreement. An agreement of the same name carries ${listOf(own)}: give it a Currency, a Route and its figure. Another agreement that names this Schedule gets its haircuts alone.`,
  );
  return {
    ...NOTHING,
    agreement: { Counterparty: parties?.them.name, ...terms.cells },
    figures: ["RQV"],
    haircuts,
    limits,
  };
}

function formOf(root: Field, elections: Field): Form {
  const identification = root.get("legalAgreementIdentification");
  const marginType = identification.get("agreementName").get("creditSupportAgreementMarginType").word();
  const says = `${elections.type} ${marginType} ${elections.path.at(-1)}`;
  if (/initialmargin|collateraltransfer/i.test(says)) return "IM";
  if (/variationmargin/i.test(says)) return "VM";
  return !elections.type && elections.get("creditSupportObligations").get("marginApproach").exists ? "IM" : "legacy";
}

/** For example `2016 ISDA credit support annex, USNY law, dated 2024-06-10`. */
function referenceOf(root: Field): string {
  const identification = root.get("legalAgreementIdentification");
  const name = identification.get("agreementName");
  const kind = inWords(name.either("creditSupportAgreementType", "agreementType").text() ?? "agreement");
  const [law, date] = [identification.get("governingLaw").text(), root.get("agreementDate").text()];
  const title = [identification.get("vintage").number(), identification.get("publisher").text(), kind].filter(Boolean);
  identification.skip();
  return [title.join(" "), law && `${law} law`, date && `dated ${date}`].filter(Boolean).join(", ");
}

/** Words about bonds do not reach cash. */
function excludedInWords(election: Field): ClassTest | undefined {
  const field = election.get("excludedCollateral");
  const wording = wordingOf(field);
  if (!wording) return undefined;
  const classes = ASSET_CLASSES.filter((name) => name !== "Cash" || /\bcash\b/i.test(field.text() ?? wording));
  return { ...unknownTest(`excluded by the words "${wording}"`, classes), ifPlain: false };
}

/** Gives the schedule that the user has chosen for an agreement that lists no collateral, if any. */
export type ScheduleChooser = () => { readonly file: string; readonly root: Field } | null;

function convertElections(
  root: Field,
  parties: Parties,
  chooseSchedule: ScheduleChooser,
  notes: FileNotes,
): Converted | null {
  const elections = electionsOf(root);
  const currency = elections.get("baseAndEligibleCurrency").get("baseCurrency").currency();
  if (!currency)
    throw new ImportError(
      notes.file,
      "names no base currency, so its amounts cannot be read. Add its baseAndEligibleCurrency.",
    );
  const obligations = elections.get("creditSupportObligations");
  const agreement: Agreement = { ...parties, form: formOf(root, elections), currency, elections, obligations, notes };
  const reference = referenceOf(root);
  notes.add("Taken", "Agreement", `${reference}. We are ${labelOf(parties.us)}, and post to ${labelOf(parties.them)}.`);

  const listing = obligations.get("eligibleCreditSupport");
  const election = electionOf(listing.exists ? listing : elections.get("postingObligations"), parties.us);
  election.get("asPermitted").flag();
  const listed = election.get("eligibleCollateral");
  const schedule = listed.exists ? null : chooseSchedule();
  const rules = readRules(schedule?.root.get("criteria") ?? listed, parties.us.role, notes);
  if (!rules) return null;
  if (schedule) notes.add("Taken", "Eligible collateral", `It is that of ${schedule.file}, as you chose.`);
  else if (!listed.exists) {
    const wording = wordingOf(election.get("additionalLanguage"));
    notes.add(
      "Check",
      "Eligible collateral",
      `The file lists none for us${wording ? `, and says: "${wording}"` : "."} Nothing is eligible until you import it together with its schedule, or put your own rules in the place of its Ineligible row.`,
    );
  }
  const margin = marginTerms(agreement);
  const terms = { ...currencyTerms(agreement, rules), excluded: excludedInWords(election) };
  const cells = { Counterparty: parties.them.name, Currency: currency, "CSA Reference": reference };
  const converted = {
    agreement: { ...cells, ...margin.cells, ...terms.cells, ...transferTerms(agreement) },
    figures: margin.figures,
    ratingTerms: margin.ratingTerms,
    ...convertRules(rules, terms, currency, notes),
  };
  for (const key of ["party", "counterparty"]) schedule?.root.get(key).skip();
  for (const document of schedule ? [root, schedule.root] : [root]) noteUnread(document, notes);
  return converted;
}

/** Null where a question must be answered first. */
export function convertAgreement(root: Field, chooseSchedule: ScheduleChooser, notes: FileNotes): Converted | null {
  if (!electionsOf(root).exists) {
    notes.add(
      "Left out",
      "Agreement",
      `${referenceOf(root)}. It has no credit support elections, so there is nothing to import.`,
    );
    return NOTHING;
  }
  const parties = chooseParties(root.get("agreementTerms").get("counterparty"), notes);
  return parties && convertElections(root, parties, chooseSchedule, notes);
}

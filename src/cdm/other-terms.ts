/** Whatever the import did not read, so that nothing passes in silence. */
import { groupBy } from "../tables/group";
import { countOf } from "../tables/wording";
import { type Field, inWords } from "./field";
import { type FileNotes, wordingOf } from "./notes";

/** Clauses that do not bear on what to post, with the fields that hold each. */
const LEGAL_CLAUSES = {
  "dates and references":
    "agreementDate effectiveDate masterAgreementDatedAsOfDate identifier attachment relatedAgreements",
  "valuation and notification times": "calculationAndTiming exchangeDate collateralTransferTimingDefinition",
  "addresses and notices": "demandsAndNotices addressesForTransfer processAgent",
  disputes: "disputeResolution",
  interest: "distributionAndInterestPayment",
  "custody and reuse": "custodyArrangements holdingAndUsingPostedCollateral cass",
  "rights on default":
    "conditionsPrecedent rightsEvents securityInterestForObligations appropriatedCollateralValuation terminationCurrencyAmendment",
  representations: "additionalRepresentations legacyAdditionalRepresentations",
  "riders and jurisdiction": "jurisdictionRelatedTerms trustSchemeAddendum pledgeeRepresentativeRider",
  "how the exposure or IM is worked out":
    "coveredTransactions regime substitutedRegime generalSimmElections sensitivityMethodologies identifiedCrossCurrencySwap",
  "other annexes": "otherAgreements otherCSA otherCsa",
  "notices of legal ineligibility": "ineligibleCreditSupport",
  "further parties": "contractualParty otherParty partyRole",
};

const CLAUSE_OF = new Map(
  Object.entries(LEGAL_CLAUSES).flatMap(([clause, keys]) => keys.split(" ").map((key) => [key, clause] as const)),
);

/** Clauses that could bear on it. They are quoted, unless they say that they do not apply. */
const QUOTED_CLAUSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    additionalAmendments: "Amendments",
    additionalBespokeTerms: "Bespoke terms",
    additionalLanguage: "Further wording",
    additionalObligations: "Further obligations",
    bespokeTransferTiming: "Transfer timing",
    creditSupportOffsets: "Offsets between annexes",
    interpretationTerms: "Interpretation",
    minimumTransferAmountAmendment: "MTA of other annexes",
    other: "Further wording",
    otherEligibleAndPostedSupport: "Other eligible support",
    otherEligibleSupport: "Other eligible support",
    otherEligibleSupportIM: "Other eligible support",
    substitutionDateLanguage: "Substitution date",
  }),
);

const MOST_LISTED = 50;

const isOff = (field: Field): boolean =>
  field.flag() === false || (field.children().length > 0 ? field.children().every(isOff) : wordingOf(field) === null);

export function noteUnread(root: Field, notes: FileNotes): void {
  const keyOf = ({ path }: Field): string => path.at(-1) ?? "";
  const unread = groupBy(root.unread(), (field) => (CLAUSE_OF.has(keyOf(field)) ? "legal" : "other"));
  const others = (unread.get("other") ?? []).filter((field) => !(QUOTED_CLAUSES.has(keyOf(field)) && isOff(field)));
  for (const field of others.slice(0, MOST_LISTED)) {
    const place = field.path.filter(
      (key) => !/^(?:partyElections?|agreement(?:Terms)?|creditSupportObligations|.*AgreementElections)$/.test(key),
    );
    const known = QUOTED_CLAUSES.get(keyOf(field));
    const where = place
      .slice(0, known ? -1 : undefined)
      .map(inWords)
      .join(" > ");
    const said = field.flag() ? "it applies." : `"${field.quote()}"`;
    if (known) notes.add("Left out", known, `We do not model this${where && `, under ${where}`}: ${said}`);
    else notes.add("Check", "Not understood", `This was not applied, and may matter: ${where} is "${field.quote()}".`);
  }
  if (others.length > MOST_LISTED) {
    notes.add(
      "Check",
      "Not understood",
      `The file has ${countOf(others.length - MOST_LISTED, "more field")} that were not applied.`,
    );
  }
  const clauses = new Set((unread.get("legal") ?? []).map((field) => CLAUSE_OF.get(keyOf(field))!));
  if (clauses.size > 0)
    notes.add("Left out", "Other clauses", `An allocation does not use these: ${[...clauses].join("; ")}.`);
}

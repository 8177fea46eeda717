import { marginAmounts, type MarginInputs } from "../book/margin-inputs";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { meansAny } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import type { Agreement, PostedLine, Settings } from "../book/types";
import { checkCurrencyMark } from "./currency-marks";
import type { AgreementRecord } from "./join-agreements";
import type { KnownNames } from "./known-names";
import { readRequirement, type RequirementContext } from "./read-requirement";
import { readTerms, type TermsContext } from "./read-terms";

interface AgreementContext extends TermsContext, Pick<RequirementContext, "files" | "hasColumn"> {
  readonly settings: Settings;
  /** Those that Haircuts names; null where it could not be read. */
  readonly schedules: KnownNames | null;
  readonly issuers: KnownNames;
  /** Those of the inventory, which is what "All" means. */
  readonly currencies: readonly string[];
}

/** An agreement without errors, with the rows that it came from and what its amounts were worked out from. */
export interface ReadAgreement {
  readonly agreement: Agreement;
  readonly record: AgreementRecord;
  readonly inputs: MarginInputs;
}

/** Unlike the terms, these are always in the agreement's currency. */
const FIGURES = ["exposure", "rqv", "im", "vmCall", "imCall"] as const;

function callOf({ name, values, place }: AgreementRecord, log: ProblemLog): Pick<Agreement, "call"> {
  const { vmCall, imCall, route } = values;
  if (vmCall === null && imCall === null) return {};
  if (route !== "Abstain")
    return { call: { ...(vmCall !== null && { VM: vmCall }), ...(imCall !== null && { IM: imCall }) } };
  if (vmCall || imCall) {
    log.warning(
      place(vmCall ? "vmCall" : "imCall"),
      `The call for ${name} was ignored, since its Route is Abstain. Clear one of the two.`,
    );
  }
  return {};
}

/** Those that differ from their defaults. */
function electionsOf({ values }: AgreementRecord): Partial<Agreement> {
  const { deliveryDays, deliveryRounding, returnRounding, fullReturn, ratingRule } = values;
  return {
    ...(deliveryDays !== null && { deliveryDays }),
    ...(deliveryRounding !== "Up" && { deliveryRounding }),
    ...(returnRounding !== "Down" && { returnRounding }),
    ...(fullReturn === "No" && { fullReturn: false }),
    ...(ratingRule !== "Lowest" && { ratingRule }),
  };
}

function agreementOf(record: AgreementRecord, context: AgreementContext, log: ProblemLog): ReadAgreement | null {
  const { name, values, place, rowOf } = record;
  const { settings, rates, files, hasColumn } = context;
  const currency = values.currency ?? settings.reportingCurrency;
  rates.need(currency, place("currency"));
  for (const key of FIGURES) checkCurrencyMark(rowOf(key), key, currency, log);
  if (values.schedule !== null && context.schedules && !context.schedules.has(values.schedule)) {
    log.error(
      place("schedule"),
      `No rule in Haircuts names the Schedule "${values.schedule}" of ${name}. Correct the name, or add its rules.`,
    );
  }
  const read = readRequirement(record, {
    currency,
    valuationDate: settings.valuationDate,
    hasRate: rates.has,
    convert: (amount, from, where) => rates.convert(amount, from, currency, where),
    log,
    files,
    hasColumn,
    terms: readTerms(record, currency, context, log),
  });
  if (!read) return null;
  const { inputs, provenance } = read;
  const { required, mta, rounding } = marginAmounts(inputs, rates.inUse(), context.ownRating ?? null);
  const agreement = {
    name,
    counterparty: values.counterparty,
    currency,
    schedule: values.schedule ?? name,
    requirement: { ...provenance, required },
    mta,
    rounding,
    fxHaircut: values.fxHaircut,
    eligibleCurrencies: values.eligibleCurrencies?.some(meansAny)
      ? context.currencies
      : (values.eligibleCurrencies ?? []),
    excludedIssuers: context.issuers.resolve(values.excludedIssuers),
    substitutionAllowed: values.substitutionAllowed === "Yes",
    maxTickets: values.maxTickets === Infinity ? null : values.maxTickets,
    priority: values.priority,
    csaReference: values.csaReference,
    ...callOf(record, log),
    ...electionsOf(record),
    place: place("agreement"),
  };
  return { agreement, record, inputs };
}

export function readAgreements(
  records: readonly AgreementRecord[],
  context: AgreementContext,
  log: ProblemLog,
): ReadAgreement[] {
  const read = records.flatMap((record) => agreementOf(record, context, log) ?? []);
  const filed = read.filter(({ agreement }) => Object.keys(agreement.requirement.hashes).length > 0);
  for (const sharing of groupBy(filed, ({ record }) => nameKey(record.values.portfolio ?? record.name)).values()) {
    if (sharing.length === 1) continue;
    const names = listOf(sharing.map(({ record }) => record.name));
    log.warning(
      sharing[1].record.place("portfolio"),
      `${names} each take the whole margin of the same Portfolio. Check that it is owed under each.`,
    );
  }
  return read;
}

/** A wrong sign would recall everything. */
export function warnOfNegativeExposure(
  read: readonly ReadAgreement[],
  posted: readonly PostedLine[],
  log: ProblemLog,
): void {
  const holding = new Set(posted.map(({ agreement, side }) => `${agreement} ${side}`));
  read.forEach(({ agreement, record }, index) => {
    const { route, required } = agreement.requirement;
    if (
      route === "RQV" ||
      required.VM === null ||
      agreement.call?.VM !== undefined ||
      (record.values.exposure ?? 0) >= 0
    )
      return;
    if (!holding.has(`${index} VM`) && !(record.values.netIa === "Yes" && holding.has(`${index} IM`))) return;
    log.warning(
      record.place("exposure"),
      `Exposure for ${agreement.name} is negative, which means that we are owed, so its collateral will be recalled. If we owe, make it positive.`,
    );
  });
}

import type { MarginFiles } from "../margin/margin-files";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { meansAny } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import type { Agreement, PostedLine, Settings } from "../book/types";
import { checkCurrencyMark } from "./currency-marks";
import type { AgreementRecord } from "./join-agreements";
import type { KnownNames } from "./known-names";
import type { Rates } from "./read-fx";
import { readRequirement } from "./read-requirement";

interface AgreementContext {
  readonly settings: Settings;
  readonly rates: Rates;
  readonly files: MarginFiles | null;
  /** Those that Haircuts names; null where it could not be read. */
  readonly schedules: KnownNames | null;
  readonly issuers: KnownNames;
  /** Those of the inventory, which is what "All" means. */
  readonly currencies: readonly string[];
}

/** An agreement without errors, and the rows that it came from. */
interface ReadAgreement {
  readonly agreement: Agreement;
  readonly record: AgreementRecord;
}

const MONEY = ["exposure", "vmThreshold", "rqv", "im", "imThreshold", "ia", "mta", "imMta", "rounding"] as const;

function agreementOf(record: AgreementRecord, context: AgreementContext, log: ProblemLog): Agreement | null {
  const { name, values, place, rowOf } = record;
  const { settings, rates } = context;
  const currency = values.currency ?? settings.reportingCurrency;
  rates.need(currency, place("currency"));
  for (const key of MONEY) checkCurrencyMark(rowOf(key), key, currency, log);
  if (values.schedule !== null && context.schedules && !context.schedules.has(values.schedule)) {
    log.error(
      place("schedule"),
      `No rule in Haircuts names the Schedule "${values.schedule}" of ${name}. Correct the name, or add its rules.`,
    );
  }
  const requirement = readRequirement(record, context.files, {
    currency,
    valuationDate: settings.valuationDate,
    hasRate: rates.has,
    convert: (amount, from, where) => rates.convert(amount, from, currency, where),
    log,
  });
  return (
    requirement && {
      name,
      counterparty: values.counterparty,
      currency,
      schedule: values.schedule ?? name,
      requirement,
      mta: { VM: values.mta, IM: values.imMta ?? values.mta },
      rounding: values.rounding,
      fxHaircut: values.fxHaircut,
      eligibleCurrencies: values.eligibleCurrencies?.some(meansAny)
        ? context.currencies
        : (values.eligibleCurrencies ?? []),
      excludedIssuers: context.issuers.resolve(values.excludedIssuers),
      substitutionAllowed: values.substitutionAllowed === "Yes",
      maxTickets: values.maxTickets === Infinity ? null : values.maxTickets,
      priority: values.priority,
      csaReference: values.csaReference,
      place: place("agreement"),
    }
  );
}

export function readAgreements(
  records: readonly AgreementRecord[],
  context: AgreementContext,
  log: ProblemLog,
): ReadAgreement[] {
  const read = records.flatMap((record) => {
    const agreement = agreementOf(record, context, log);
    return agreement ? [{ agreement, record }] : [];
  });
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
    if (route === "RQV" || required.VM === null || (record.values.exposure ?? 0) >= 0) return;
    if (!holding.has(`${index} VM`) && !(record.values.netIa === "Yes" && holding.has(`${index} IM`))) return;
    log.warning(
      record.place("exposure"),
      `Exposure for ${agreement.name} is negative, which means that we are owed, so its collateral will be recalled. If we owe, make it positive.`,
    );
  });
}

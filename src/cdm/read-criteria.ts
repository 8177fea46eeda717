import { groupBy } from "../tables/group";
import { meansAny } from "../tables/values/text-types";
import { ratingCriterion } from "./agency-ratings";
import { assetTypeCriterion, issuerTypeCriterion } from "./asset-types";
import {
  all,
  among,
  any,
  type Criterion,
  DEBT_CLASSES,
  distinctNames,
  EQUITY_CLASSES,
  type ListColumn,
  type MaturityTest,
  not,
  ofClass,
  saying,
  SECURITY_CLASSES,
  unknownTest,
} from "./criterion";
import { type Field, inWords } from "./field";
import { spellingsOfIndex } from "./index-names";

/** A name that a cell would read as a list, a negation, "any" or a formula cannot be written as a condition. */
const fitsCell = (name: string): boolean =>
  /^[^=+\-@;][^;]{0,199}$/.test(name) && !/^not /i.test(name) && !meansAny(name);

function listCriterion(column: ListColumn, fields: readonly Field[]): Criterion {
  const names = fields.map((field) => field.text() ?? "");
  if (names.length > 0 && names.every(fitsCell)) return among(column, names);
  return unknownTest(`${column} "${fields.map((field) => field.quote()).join(", ")}"`);
}

function issuerCriterion(entity: Field): Criterion {
  if (!entity.get("name").exists) return unknownTest(`the issuer "${entity.quote()}"`, SECURITY_CLASSES);
  entity.skip();
  return listCriterion("Issuer", [entity.get("name")]);
}

/** A share can be in several indices and its Index cell names one, so the cell never shows that it is outside another. */
function indexCriterion(index: Field, negated: boolean): Criterion {
  const test = listCriterion("Index", index.list());
  if (typeof test === "boolean" || test.kind !== "list") return test;
  const spelt = among("Index", test.values.flatMap(spellingsOfIndex));
  return negated ? unknownTest(`in the index ${test.values.join(", ")}`, SECURITY_CLASSES) : spelt;
}

const MONTHS = { y: 12, m: 1 };
const DAYS = { w: 7, d: 1 };
const DAYS_A_MONTH = 365.25 / 12;
/** A span of whole months is never further than this from the average. */
const DAYS_OF_SPREAD = 3;
const MOST_MONTHS = 999;

function boundCriterion(bound: Field, end: MaturityTest["end"], original: boolean): Criterion {
  const [period, inclusive] = [bound.get("period"), bound.get("inclusive").flag()];
  const count = period.get("periodMultiplier").number() ?? NaN;
  const months = count * (period.get("period").oneOf(MONTHS) ?? NaN);
  const days = count * (period.get("period").oneOf(DAYS) ?? NaN);
  const at = (edge: number, closed: boolean): Criterion => ({
    kind: "maturity",
    original,
    end,
    months: edge,
    inclusive: closed,
  });
  const isExact = count === 0 || (Number.isInteger(months) && (months % 12 ? months : months / 12) <= MOST_MONTHS);
  if (isExact && inclusive !== undefined) return at(months || 0, inclusive);
  const says = `a maturity ${end === "from" ? "from" : "up to"} ${bound.quote()}`;
  if (isExact) return saying(says, any(at(months || 0, false), all(at(months || 0, true), unknownTest(says))));
  if (!(days / DAYS_A_MONTH < MOST_MONTHS)) return unknownTest(says, DEBT_CLASSES);

  // Bands are in whole months, so the month in which a bound in days falls is in doubt.
  const before = Math.max(0, Math.floor((days - DAYS_OF_SPREAD) / DAYS_A_MONTH));
  const after = Math.ceil((days + DAYS_OF_SPREAD) / DAYS_A_MONTH);
  const [inside, outside] = end === "to" ? [before, after] : [after, before];
  const inDays = `maturity ${end === "from" ? "from" : "up to"} ${days} days`;
  return saying(inDays, any(at(inside, true), all(at(outside, true), unknownTest(`${inDays}, to the day`))));
}

function maturityCriterion(field: Field): Criterion {
  const original = field.get("maturityType").oneOf({ remainingmaturity: false, originalmaturity: true });
  const range = field.get("maturityRange");
  const bounds = Object.entries({ from: range.get("lowerBound"), to: range.get("upperBound") } as const)
    .filter(([, bound]) => bound.exists)
    .map(([end, bound]) => boundCriterion(bound, end as MaturityTest["end"], original === true));
  if (original === undefined || bounds.length === 0) return unknownTest(field.quote(), DEBT_CLASSES);
  return all(...bounds);
}

function specificAsset(field: Field): Criterion {
  const asset = field.get("asset").exists ? field.get("asset") : field;
  const identifiers = asset.get("identifier").list();
  if (identifiers.length === 0) return unknownTest(`the asset "${field.quote()}"`);
  field.skip();
  return listCriterion(
    "Asset ID",
    identifiers.map((identifier) => identifier.get("identifier")),
  );
}

/** Inventory does not show which issuers are of our own group. A sovereign never is. */
function ownIssueCriterion(permitted: Field): Criterion {
  if (permitted.flag()) return saying("our own group's issues included", true);
  const says = "issued outside our own group";
  return ofClass(says, ["Cash", "Government", "Gold"], ["Agency", "Corporate", ...EQUITY_CLASSES]);
}

/** Alternatives on one column become one list, and the same rating from several agencies one test. */
function anyOf(parts: readonly Criterion[]): Criterion {
  const keyOf = (part: Criterion): unknown => {
    if (typeof part === "boolean") return part;
    if (part.kind === "list") return part.column;
    return part.kind === "rating" ? `${part.of} ${part.notch} ${part.bound} ${part.counts}` : part;
  };
  const merged = [...groupBy(parts, keyOf).values()].map(([first, ...rest]): Criterion => {
    if (typeof first === "boolean") return first;
    if (first.kind === "list") {
      return among(first.column, distinctNames([first, ...(rest as (typeof first)[])].flatMap(({ values }) => values)));
    }
    if (first.kind !== "rating") return first;
    const agencies = [first, ...(rest as (typeof first)[])].flatMap((rating) => rating.agencies);
    return { ...first, agencies: [...new Set(agencies)] };
  });
  return merged.length === 1 ? merged[0] : { kind: "any", parts: merged };
}

type Reader = (value: Field, criteria: Field, negated: boolean) => Criterion;

const partsOf = (list: Field, negated: boolean): Criterion[] => list.list().map((part) => readCriteria(part, negated));

/** By the field that marks each of the model's kinds of criteria. */
const READERS: Readonly<Record<string, Reader>> = {
  allCriteria: (list, _, negated) => ({ kind: "all", parts: partsOf(list, negated) }),
  anyCriteria: (list, _, negated) => anyOf(partsOf(list, negated)),
  negativeCriteria: (part, _, negated) => not(readCriteria(part, !negated)),
  assetType: (_, criteria) => assetTypeCriterion(criteria),
  issuerType: (_, criteria) => issuerTypeCriterion(criteria),
  issuerName: issuerCriterion,
  issuerCountryOfOrigin: (country) => listCriterion("Country", country.list()),
  assetCountryOfOrigin: (country) => listCriterion("Country", country.list()),
  assetAgencyRating: (rating) => ratingCriterion(rating, "asset"),
  issuerAgencyRating: (rating) => ratingCriterion(rating, "issuer"),
  sovereignAgencyRating: (rating) => ratingCriterion(rating, "sovereign"),
  maturityRange: (_, criteria) => maturityCriterion(criteria),
  equityIndex: (index, _, negated) => indexCriterion(index, negated),
  counterpartyOwnIssuePermitted: ownIssueCriterion,
};

/** The model's other kinds, which no column of ours shows, and which cash and gold never meet. */
const OF_SECURITIES = /^(?:Listing(?:Exchange|Sector)|Index(?:Type)?|DomesticCurrencyIssued)$/;

function knownCriteria(field: Field, negated: boolean): Criterion {
  const currency = field.currency();
  if (currency) return among("Currency", [currency]);
  if (field.type === "SpecificAsset") return specificAsset(field);
  const key = Object.keys(READERS).find((name) => field.get(name).exists);
  if (key) return READERS[key](field.get(key), field, negated);
  if (!field.exists) return unknownTest("criteria that the file does not give under collateralCriteria");
  const says = `${inWords(field.type || "criteria")} "${field.quote()}"`;
  return unknownTest(says, OF_SECURITIES.test(field.type) ? SECURITY_CLASSES : undefined);
}

/** A part that is not understood could narrow the criterion, so no asset is then sure to meet it. */
export function withUnread(criterion: Criterion, unread: readonly Field[]): Criterion {
  if (unread.length === 0) return criterion;
  const says = unread.map((part) => `${inWords(part.path.at(-1) ?? "")} "${part.quote()}"`).join(", ");
  return all(criterion, unknownTest(says));
}

/** `negated`: meeting it counts against an asset, as in an exclusion. */
export function readCriteria(field: Field, negated: boolean): Criterion {
  const criterion = withUnread(knownCriteria(field, negated), field.unread());
  field.skip();
  return criterion;
}

/**
 * Judges an asset straight from a file's JSON, knowing everything about the asset. It shares no code with the import.
 * Where a file can be read in two ways it takes the stricter, so that the import must hold under both.
 */
export const TODAY = "2026-12-18";

const SP = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D".split(" ");
const MOODYS = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C".split(" ");
export const SCALE = SP;
export const rankOf = (notation) => Math.max(SP.indexOf(notation), MOODYS.indexOf(notation));

export function dateAfter(date, months, days = 0) {
  const [year, month, day] = date.split("-").map(Number);
  return new Date(Date.UTC(year, month - 1 + months, day + days)).toISOString().slice(0, 10);
}

function meetsRating({ creditNotation: { agency, notation }, boundary, mismatchResolution }, ratings) {
  if (!(agency in ratings)) return false;
  const pick = { LOWEST: Math.max, HIGHEST: Math.min }[mismatchResolution];
  const rank = pick ? pick(...(Object.values(ratings) as number[])) : ratings[agency];
  return boundary === "MINIMUM" ? rank <= rankOf(notation.value) : rank >= rankOf(notation.value);
}

function meetsMaturity({ maturityType, maturityRange: { lowerBound, upperBound } }, asset) {
  if (!asset.maturity) return false;
  const start = maturityType === "ORIGINAL_MATURITY" ? asset.issued : TODAY;
  const edge = ({ period: { period, periodMultiplier: n } }) =>
    dateAfter(start, n * ({ Y: 12, M: 1 }[period] ?? 0), n * ({ W: 7, D: 1 }[period] ?? 0));
  const holds = (bound, beyond) => !bound || (edge(bound) === asset.maturity ? bound.inclusive : beyond(edge(bound)));
  return holds(lowerBound, (date) => asset.maturity > date) && holds(upperBound, (date) => asset.maturity < date);
}

const contains = (whole, part) =>
  typeof part === "object" ? Object.keys(part).every((key) => contains(whole?.[key], part[key])) : whole === part;

function meetsType({ assetType, securityType, instrumentType, debtType, equityType, otherAssetType }, asset) {
  return (
    asset.assetType === assetType &&
    (securityType ?? instrumentType ?? asset.securityType) === asset.securityType &&
    (debtType?.debtEconomics ?? []).every((economics) => contains(asset.economics, economics)) &&
    (!equityType || equityType.equityType === asset.equityType) &&
    (!otherAssetType || otherAssetType.includes(asset.otherType))
  );
}

const TESTS = {
  AllCriteria: ({ allCriteria }, asset) => allCriteria.every((part) => meets(part, asset)),
  AnyCriteria: ({ anyCriteria }, asset) => anyCriteria.some((part) => meets(part, asset)),
  NegativeCriteria: ({ negativeCriteria }, asset) => !meets(negativeCriteria, asset),
  AssetType: meetsType,
  AssetMaturity: meetsMaturity,
  CollateralIssuerType: ({ issuerType }, asset) => asset.issuerType === issuerType,
  IssuerName: ({ issuerName }, asset) => asset.issuer === issuerName.name.value,
  IssuerCountryOfOrigin: ({ issuerCountryOfOrigin }, asset) => asset.country === issuerCountryOfOrigin,
  AssetCountryOfOrigin: ({ assetCountryOfOrigin }, asset) => asset.country === assetCountryOfOrigin,
  CurrencyCodeEnum: (code, asset) => asset.currency === code,
  IndexType: ({ equityIndex }, asset) => asset.indices.includes(equityIndex),
  ListingExchange: ({ exchange }, asset) => exchange.some(({ value }) => value === asset.exchange),
  AssetAgencyRating: ({ assetAgencyRating }, asset) => meetsRating(assetAgencyRating, asset.ratings),
  IssuerAgencyRating: ({ issuerAgencyRating }, asset) => meetsRating(issuerAgencyRating, asset.issuerRatings),
};

function meets(criteria, asset) {
  const [[kind, terms]] = Object.entries(criteria);
  return TESTS[kind](terms, asset);
}

/** What the file says of the party that posts. A schedule has no currency, so it is given the book's. */
export function termsOf(document, party) {
  if (document.criteria) return { rules: document.criteria, currency: "USD", sides: ["VM", "IM"] };
  const [[form, elections]] = Object.entries(document.agreementTerms.agreement.creditSupportAgreementElections);
  const { baseCurrency, eligibleCurrency = [], eligibleCurrencyInclBaseCurrency } = elections.baseAndEligibleCurrency;
  const listing = elections.creditSupportObligations.eligibleCreditSupport ?? elections.postingObligations;
  const election = listing.partyElection.find((each) => each.party === party);
  const isIm = form.includes("InitialMargin");
  const eligible = [...eligibleCurrency, ...(eligibleCurrencyInclBaseCurrency ? [baseCurrency] : [])];
  return {
    rules: election.eligibleCollateral ?? [],
    currency: baseCurrency,
    sides: isIm ? ["IM"] : form.includes("Variation") ? ["VM"] : ["VM", "IM"],
    cashCurrencies: isIm && eligible.length === 0 ? undefined : eligible,
    withoutFxHaircut: isIm ? [baseCurrency] : form.includes("Variation") ? eligible : undefined,
    // The one such clause in the public files excludes index-linked and floating-rate bonds.
    onlyFixedRate: Boolean(election.excludedCollateral),
  };
}

/** The share of its market value at which the asset counts. Null where the file refuses it. */
export function directValue(terms, asset, side) {
  const isCash = asset.assetType === "CASH";
  if (isCash && terms.cashCurrencies && !terms.cashCurrencies.includes(asset.currency)) return null;
  if (terms.onlyFixedRate && asset.economics && asset.economics.interest !== "FIXED") return null;
  const margin = { VM: "VARIATION_MARGIN", IM: "INITIAL_MARGIN" }[side];
  const matching = terms.rules.filter(
    (rule) => (rule.restrictTo ?? margin) === margin && meets(rule.collateralCriteria, asset),
  );
  if (matching.length === 0 || matching.some(({ treatment }) => !treatment.isIncluded)) return null;
  const printedFx = terms.withoutFxHaircut && !terms.withoutFxHaircut.includes(asset.currency) ? 0.08 : 0;
  const values = matching.map(({ treatment: { valuationTreatment: stated = {} } }) => {
    const { marginPercentage: figure = 100, haircutPercentage = 0, additionalHaircutPercentage = 0 } = stated;
    const fx = Math.max(printedFx, asset.currency === terms.currency ? 0 : (stated.fxHaircutPercentage ?? 0));
    return (figure > 2 ? figure / 100 : 1 / figure) - haircutPercentage - additionalHaircutPercentage - fx;
  });
  return Math.min(...values);
}

/** Small CDM documents, and their way through the import, an .xlsx file and the reader. */
import { importFiles } from "../../src/cdm/import";
import { withSheets } from "../../src/hosts/worker/engine-import";
import { readBook } from "../../src/reading/read-book";
import { sheetOf, withMessages } from "../support/typed-book";
import { TODAY } from "./direct-evaluation";

export const all = (...allCriteria) => ({ AllCriteria: { allCriteria } });
export const any = (...anyCriteria) => ({ AnyCriteria: { anyCriteria } });
export const not = (negativeCriteria) => ({ NegativeCriteria: { negativeCriteria } });
export const CASH = { AssetType: { assetType: "CASH" } };
export const DEBT = { AssetType: { assetType: "SECURITY", securityType: "DEBT" } };
export const SHARES = { AssetType: { assetType: "SECURITY", securityType: "EQUITY" } };
export const debtWith = (economics) => ({ AssetType: { ...DEBT.AssetType, debtType: { debtEconomics: [economics] } } });
export const issuerType = (type) => ({ CollateralIssuerType: { issuerType: type } });
export const GOVERNMENT = all(DEBT, issuerType("SOVEREIGN_CENTRAL_BANK"));
export const country = (code) => ({ IssuerCountryOfOrigin: { issuerCountryOfOrigin: code } });
export const issuer = (value) => ({ IssuerName: { issuerName: { name: { value } } } });
export const currency = (code) => ({ CurrencyCodeEnum: code });
export const index = (equityIndex) => ({ IndexType: { equityIndex } });

export const rated = (agency, value, boundary = "MINIMUM", mismatchResolution?, of = "asset") => ({
  [of === "asset" ? "AssetAgencyRating" : "IssuerAgencyRating"]: {
    [`${of}AgencyRating`]: { creditNotation: { agency, notation: { value } }, boundary, mismatchResolution },
  },
});
export const AGENCIES = ["STANDARD_AND_POORS", "MOODYS", "FITCH"];
export const ratedByAny = (value, boundary?, resolution?, of?) =>
  any(...AGENCIES.map((agency) => rated(agency, value, boundary, resolution, of)));

/** Bounds as `[count, unit, inclusive]`. */
export function maturity(lower, upper, maturityType = "REMAINING_MATURITY") {
  const bound = (edge) =>
    edge ? { period: { periodMultiplier: edge[0], period: edge[1] }, inclusive: edge[2] } : undefined;
  return { AssetMaturity: { maturityType, maturityRange: { lowerBound: bound(lower), upperBound: bound(upper) } } };
}

export const rule = (collateralCriteria, valuationTreatment?, ...concentrationLimit) => ({
  collateralCriteria,
  treatment: { isIncluded: true, valuationTreatment, concentrationLimit },
});
export const haircut = (haircutPercentage) => ({ haircutPercentage });
export const exclusion = (collateralCriteria) => ({ collateralCriteria, treatment: { isIncluded: false } });
export const schedule = (...criteria) => ({ criteria });

export const money = (value, code = "USD") => ({ value, unit: { currency: { value: code } } });
export const fixed = (value, code?) => ({ fixedAmount: { amount: money(value, code), zeroEvent: false } });
/** The elections of Alder Bank, which is PARTY_1, and of Birch Fund. */
export const elected = (first, second = first) => ({
  partyElection: [
    { party: "PARTY_2", ...second },
    { party: "PARTY_1", ...first },
  ],
});

/** `form` is `Legacy`, `VariationMargin` or `InitialMargin`. */
export function csa(form, { rules = [rule(CASH, haircut(0))] as object[], obligations = {}, elections = {} } = {}) {
  const listing = elected({ asPermitted: rules.length === 0, eligibleCollateral: rules });
  const isIm = form === "InitialMargin";
  const party = (role, value) => ({
    role,
    partyReference: { value: { name: { value }, partyId: [{ identifier: { value: `LEI-${value[0]}` } }] } },
  });
  return {
    legalAgreementIdentification: { agreementName: { agreementType: "CREDIT_SUPPORT_AGREEMENT" }, publisher: "ISDA" },
    agreementTerms: {
      counterparty: [party("PARTY_2", "Birch Fund"), party("PARTY_1", "Alder Bank")],
      agreement: {
        creditSupportAgreementElections: {
          [`CreditSupportAgreement${form}Elections`]: {
            baseAndEligibleCurrency: {
              baseCurrency: "USD",
              baseCurrencyTerminationCurrency: true,
              eligibleCurrencyInclBaseCurrency: !isIm,
            },
            creditSupportObligations: { ...(isIm ? {} : { eligibleCreditSupport: listing }), ...obligations },
            ...(isIm ? { postingObligations: listing } : {}),
            ...elections,
          },
        },
      },
    },
  };
}

export const jsonFile = (name, document) => ({ name, bytes: new TextEncoder().encode(JSON.stringify(document)) });

/** Imports one document as `X.json`. `table` gives a sheet's rows by header, without their blank cells. */
export function importOne(document, answers = {}, options = {}) {
  const imported = importFiles([jsonFile("X.json", document)], {
    answers: { "X.json": { party: "PARTY_1", ...answers } },
    ...options,
  });
  const table = (name) => {
    const { columns = [], rows = [] } = imported.sheets!.find((sheet) => sheet.name === name)?.tables[0] ?? {};
    const cells = (row) => row.flatMap((cell, c) => (cell === null ? [] : [[columns[c].header, cell]]));
    return rows.map((row) => Object.fromEntries(cells(row)));
  };
  const said = (status) =>
    imported.notes
      .filter((note) => note.status === status)
      .map(({ term, text }) => `${term}: ${text}`)
      .join("\n");
  return { ...imported, table, said };
}

export const workbookOf = (tables) => ({
  dateSystem: 1900 as const,
  sheets: Object.entries(tables).map(([name, rows]) => sheetOf(name, rows)),
});

export const MARKET = {
  FX: "Currency | Rate\nEUR | 1.25\nGBP | 1.5\nJPY | 0.01",
  Settings: `Setting | Value\nValuation Date | ${TODAY}\nReporting Currency | USD\nOwn Rating | A`,
};

/** The user's tables with the imported sheets beside them, which must read without errors. */
export async function bookOf(sheets, tables) {
  const { workbook } = await withSheets(workbookOf({ ...MARKET, ...tables }), sheets);
  const reading = withMessages(readBook(workbook));
  expect(reading.errors).toEqual([]);
  return reading.book;
}

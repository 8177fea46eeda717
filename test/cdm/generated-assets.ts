/** Assets around the names and edges that a file mentions, and the rows of Inventory that a desk would have for them. */
import { pickOne } from "../../src/quantum/random";
import { dateAfter, rankOf, SCALE, TODAY } from "./direct-evaluation";

const AGENCIES = ["STANDARD_AND_POORS", "MOODYS", "FITCH"];
const CURRENCIES = ["USD", "EUR", "GBP", "JPY"];

const DEBT_CLASSES = {
  SOVEREIGN_CENTRAL_BANK: "Government",
  QUASI_GOVERNMENT: "Agency",
  CORPORATE: "Corporate",
  REGIONAL_GOVERNMENT: "Municipal",
};

export const pickerOf = (random) => (items) => pickOne(items, random);

/** Every value under this key, at any depth. */
function mentions(json, key) {
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([name, value]) => (name === key ? [value] : mentions(value, key)));
}

/** `plain`: fixed-rate, senior and unsecured, rated by all three agencies, and with no cell left blank. */
export function generateAssets(rules, count, random, { plain = false } = {}) {
  const pick = pickerOf(random);
  const named = (values, other) => () => (values.length && random() < 0.8 ? pick(values) : other);
  const issuer = named(
    mentions(rules, "issuerName").map(({ name }) => name.value),
    "Another Issuer",
  );
  const country = named(
    [...mentions(rules, "issuerCountryOfOrigin"), ...mentions(rules, "assetCountryOfOrigin")],
    "BR",
  );
  const index = named(mentions(rules, "equityIndex"), "Another Index");
  const types = mentions(rules, "otherAssetType").flat();
  const ranks = [0, 3, 6, 9, 14, ...mentions(rules, "notation").map(({ value }) => rankOf(value))];
  const edges = [{ period: "Y", periodMultiplier: 3 }, ...mentions(rules, "period")];
  const after = (start) => {
    const { period, periodMultiplier: n } = pick(edges);
    const days = n * ({ W: 7, D: 1 }[period] ?? 0) + pick([0, 0, -1, 1, -45, 45, -200, 400]);
    return dateAfter(start, n * ({ Y: 12, M: 1 }[period] ?? 0), days);
  };
  const ratings = () => {
    const rank = pick(ranks);
    const agencies = AGENCIES.filter(() => plain || random() < 0.7);
    return Object.fromEntries(
      agencies.map((name) => [name, Math.min(20, Math.max(0, rank + pick([0, 0, 0, 0, -1, 1])))]),
    );
  };
  const unusual = (features) => (plain || random() < 0.7 ? {} : pick(features));

  const security = (issuerType) => {
    const own = ratings();
    const issuerRatings = issuerType === "SOVEREIGN_CENTRAL_BANK" ? own : ratings();
    return {
      assetType: "SECURITY",
      issuerType,
      issuer: issuer(),
      country: country(),
      ratings: own,
      issuerRatings,
      exchange: pick(["XLON", "XNYS"]),
    };
  };
  const bond = () => {
    const issuerType = pick([...Object.keys(DEBT_CLASSES), "SOVEREIGN_CENTRAL_BANK", "SOVEREIGN_CENTRAL_BANK"]);
    const issued = dateAfter(TODAY, -pick([1, 7, 30]));
    const maturity = [after(pick([TODAY, TODAY, issued])), dateAfter(TODAY, 0, 10)].sort()[1];
    const structures = [
      { secured: { securedType: "ASSET_BACKED", assetBacked: "MORTGAGE" } },
      { secured: { securedType: "COVERED_BONDS" } },
      { seniority: "SUBORDINATED" },
      { redemption: { redemptionType: "CONVERTIBLE" } },
    ];
    const economics = {
      interest: "FIXED",
      ...unusual([{ interest: "FLOATING" }, { interest: "ZERO_COUPON" }, { interest: "INFLATION_LINKED" }]),
      ...(issuerType === "SOVEREIGN_CENTRAL_BANK" ? {} : unusual(structures)),
    };
    const otherType = plain ? types[0] : pick([...types, "Another Type"]);
    return {
      ...security(issuerType),
      securityType: "DEBT",
      assetClass: DEBT_CLASSES[issuerType],
      issued,
      maturity,
      economics,
      otherType,
    };
  };
  const share = () => ({
    ...security("CORPORATE"),
    securityType: "EQUITY",
    assetClass: "Equity",
    equityType: "ORDINARY",
    indices: [index()],
  });
  const cash = () => ({ assetType: "CASH", assetClass: "Cash" });
  const gold = () => ({ assetType: "COMMODITY", assetClass: "Gold" });

  return Array.from({ length: count }, (_, n) => ({
    id: `A${n}`,
    currency: pick(["USD", ...CURRENCIES]),
    ratings: {},
    issuerRatings: {},
    indices: [],
    blank: plain || random() < 0.85 ? null : pick(["Issuer", "Country", "Index", "Rating", "Maturity", "Issue Date"]),
    ...pick([bond, bond, bond, bond, bond, bond, share, share, cash, cash, gold])(),
  }));
}

export function inventoryOf(assets) {
  const rows = assets.map((asset) => {
    const ranks = Object.values<number>(asset.ratings);
    const isBond = asset.securityType === "DEBT";
    return {
      "Asset ID": asset.id,
      "Asset Class": asset.assetClass,
      Issuer: asset.issuer,
      Country: asset.country,
      Index: asset.indices[0],
      Currency: asset.currency,
      Rating: ranks.length ? SCALE[Math.max(...ranks)] : null,
      Maturity: asset.maturity,
      "Issue Date": asset.issued,
      Quantity: 1_000_000,
      Price: asset.assetClass === "Cash" ? null : 100,
      "Price Basis": isBond ? "Per 100" : asset.assetClass === "Cash" ? null : "Unit",
      "Funding bps": 10,
      ...(asset.blank && { [asset.blank]: null }),
    };
  });
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map((cell) => cell ?? null))];
}

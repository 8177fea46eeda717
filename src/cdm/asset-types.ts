/** The model's types of asset and of issuer, as our classes. */
import {
  all,
  any,
  type AssetClass,
  type ClassTest,
  type Criterion,
  DEBT_CLASSES,
  EQUITY_CLASSES,
  ofClass,
  SECURITY_CLASSES,
  unknownTest,
} from "./criterion";
import { type Field, inWords } from "./field";

const ASSET_TYPES = {
  cash: ofClass("cash", ["Cash"]),
  security: ofClass("securities", SECURITY_CLASSES),
  commodity: ofClass("commodities", ["Gold"]),
  other: unknownTest("another type of asset", [...SECURITY_CLASSES, "Gold"]),
};

const SECURITY_TYPES = { debt: ofClass("debt", DEBT_CLASSES), equity: ofClass("shares", EQUITY_CLASSES) };

const ISSUER_TYPES = {
  sovereigncentralbank: ofClass("of a sovereign or central bank", ["Government"]),
  quasigovernment: ofClass("of a government agency", ["Agency"]),
  corporate: ofClass("of a company", ["Corporate", ...EQUITY_CLASSES]),
};

/** Types that the model has and our classes do not. */
const OTHER_ASSETS = /^(?:digitalasset|loan)$/;
const OTHER_SECURITIES = /^(?:fund|warrant|certificate|letterofcredit|listedderivative)$/;
const OTHER_ISSUERS = /^(?:regionalgovernment|supranational|fund|specialpurposevehicle)$/;

/** Features of a bond that a plain one has, and that no sovereign's has. */
const PLAIN_DEBT = /^(?:fixed|senior|bullet|vanilla)$/;
const NEVER_SOVEREIGN = /secured|asset ?backed|covered|convertible|subordinated|reg ?cap|mortgage/;

const leavesOf = (field: Field): Field[] => (field.children().length ? field.children().flatMap(leavesOf) : [field]);

function debtFeature(feature: Field): ClassTest {
  const says = leavesOf(feature)
    .map((leaf) => inWords(leaf.text() ?? `${leaf.path.at(-1)} ${leaf.quote()}`))
    .join(" ");
  const neverSovereign = NEVER_SOVEREIGN.test(says) && !/\b(?:un|non ?)(?:secured|convertible|subord)/.test(says);
  const classes: readonly AssetClass[] = neverSovereign ? ["Agency", "Corporate"] : DEBT_CLASSES;
  return { ...unknownTest(says, classes), ifPlain: PLAIN_DEBT.test(says) };
}

/** A word that the model may add later could mean one of our classes, so it is unknown, where a known other is not met. */
function typeTest(field: Field, ours: Readonly<Record<string, ClassTest>>, others: RegExp, lead = ""): ClassTest {
  const known = field.oneOf(ours);
  if (known) return known;
  const says = lead + inWords(field.quote());
  return others.test(field.word()) ? ofClass(says, []) : unknownTest(says);
}

function equityTest(equityType: Field): ClassTest {
  const type = equityType.get("equityType").exists ? equityType.get("equityType") : equityType;
  if (type.word() === "ordinary") return ofClass("ordinary", EQUITY_CLASSES);
  const says = leavesOf(equityType)
    .map((leaf) => inWords(leaf.quote()))
    .join(" ");
  return /preference|depositary/.test(says) ? ofClass(says, []) : unknownTest(says, EQUITY_CLASSES);
}

export function assetTypeCriterion(field: Field): Criterion {
  const [assetType, securityType] = [field.get("assetType"), field.either("securityType", "instrumentType")];
  const parts: Criterion[] = [];
  if (!securityType.exists || assetType.word() !== "security") {
    parts.push(typeTest(assetType, ASSET_TYPES, OTHER_ASSETS));
  }
  if (securityType.exists) parts.push(typeTest(securityType, SECURITY_TYPES, OTHER_SECURITIES));

  const [debtClass, economics] = ["debtClass", "debtEconomics"].map((key) => field.get("debtType").get(key));
  if (debtClass.exists) parts.push(debtFeature(debtClass));
  if (economics.exists) parts.push(economicsCriterion(economics));
  if (field.get("equityType").exists) parts.push(equityTest(field.get("equityType")));
  if (field.get("fundType").exists) parts.push(ofClass(inWords(field.get("fundType").quote()), []));
  const other = field.get("otherAssetType");
  if (other.exists) parts.push({ ...unknownTest(`of the type "${other.quote()}"`), ifPlain: true });
  return all(...parts);
}

/** The model does not say whether one of several sets of features is enough, so only all of them surely are. */
function economicsCriterion(economics: Field): Criterion {
  const sets = economics.list().map((set) => all(...set.children().map(debtFeature)));
  return sets.length === 1 ? sets[0] : any(all(...sets), all(any(...sets), unknownTest("one of these is enough")));
}

export function issuerTypeCriterion(field: Field): Criterion {
  return typeTest(field.get("issuerType"), ISSUER_TYPES, OTHER_ISSUERS, "issuer type ");
}

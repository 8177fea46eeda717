import type { Override } from "../../book/desk-tables";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import type { Row, Table } from "../../tables/records";
import { meansAny } from "../../tables/values/text-types";
import { listOf } from "../../tables/wording";
import type { AssetIndex } from "../asset-index";
import { OVERRIDES } from "../columns/day";
import { isOwnInput } from "../own-inputs";
import type { Listing } from "../read-inventory";
import { agreementOrEach, listingOf, type References } from "../references";

type OverrideRow = Row<typeof OVERRIDES.columns>;

interface OverrideContext extends References {
  readonly valuationDate: string;
  readonly listings: readonly Listing[];
}

const namesOneLine = ({ values }: OverrideRow): boolean => values.rule === "At Least" || values.rule === "Exactly";

function isComplete(row: OverrideRow, log: ProblemLog): boolean {
  const { rule, quantity } = row.values;
  if (!namesOneLine(row)) {
    if (!quantity) return true;
    log.error(
      row.place("quantity"),
      `${rule} takes no Quantity: it applies to the whole line. Clear the Quantity, or use At Least or Exactly.`,
    );
    return false;
  }
  const blank = (["agreement", "side", "assetId", "quantity"] as const).filter(
    (key) => row.values[key] === null || row.values[key] === "" || (key === "agreement" && meansAny(row.values[key])),
  );
  if (blank.length === 0) return true;
  const names = listOf(blank.map((key) => OVERRIDES.columns[key].name));
  log.error(row.place(blank[0]), `${rule} is for one line and a quantity. Fill in its ${names}.`);
  return false;
}

/** The row's assets and custodian as Inventory spells them. Empty where it names nothing that is held. */
function assetsOf(
  row: OverrideRow,
  assets: AssetIndex,
  listings: readonly Listing[],
  log: ProblemLog,
): Pick<Override, "assetId" | "custodian">[] {
  const { assetId, custodian } = row.values;
  const anyAsset = !assetId || (meansAny(assetId) && assets.find(assetId).length === 0 && !namesOneLine(row));
  const named = anyAsset ? listings : assets.find(assetId);
  const at = named.find((listing) => nameKey(listing.custodian) === nameKey(custodian));
  const anyCustodian = !custodian || (meansAny(custodian) && !at);
  if (anyAsset && anyCustodian) return [{ assetId: "", custodian: "" }];
  if (anyAsset) {
    if (!at)
      log.error(
        row.place("custodian"),
        `Inventory has nothing at "${custodian}". Correct the name, or delete the row.`,
      );
    return at ? [{ assetId: "", custodian: at.custodian }] : [];
  }
  if (anyCustodian && named.length > 0 && !namesOneLine(row)) {
    const held = named.filter(({ position }) => typeof position === "number");
    return [...new Set(held.map((listing) => listing.assetId))].map((id) => ({ assetId: id, custodian: "" }));
  }
  const listing = listingOf(row, assets, log, "Correct it, or delete the row.");
  return typeof listing?.position === "number" ? [{ assetId: listing.assetId, custodian: listing.custodian }] : [];
}

export function readOverrides(
  tables: readonly Table<typeof OVERRIDES.columns>[],
  context: OverrideContext,
  log: ProblemLog,
): Override[] {
  return tables.flatMap(({ located, rows }) => {
    // A name on our own sheet was right when it was written, so one that is unknown has only gone out of date.
    const lenient: ProblemLog = {
      ...log,
      error: (place, message) => log.warning(place, `This override has no effect. ${message}`),
    };
    const namesLog = isOwnInput({ name: located.source.sheet }) ? lenient : log;
    return rows.flatMap((row): Override[] => {
      const { side, rule, quantity, reason, validTo } = row.values;
      if (!row.sound || (validTo !== null && validTo < context.valuationDate) || !isComplete(row, log)) return [];
      const agreement = agreementOrEach(row, context, namesLog);
      const assets = context.assets ? assetsOf(row, context.assets, context.listings, namesLog) : [];
      if (agreement === undefined) return [];
      return assets.map((asset) => ({
        agreement,
        side,
        ...asset,
        rule: rule!,
        quantity: namesOneLine(row) ? quantity : null,
        reason,
        place: row.place("rule"),
      }));
    });
  });
}

/** Inventory's Unavailable and Available, as the part of each position that cannot be posted. */
import type { PostedLine } from "../../book/types";
import { Exact, sumOf } from "../../margin/exact";
import { groupBy } from "../../tables/group";
import type { ProblemLog } from "../../tables/problem-log";
import { formatQuantity } from "../../tables/wording";
import { INVENTORY } from "../columns/inventory";
import type { Inventory } from "../read-inventory";

type Key = "available" | "unavailable";

const shown = (quantity: Exact): string => formatQuantity(quantity.toNumber());

/** Numbers under these names may also be flags, or values in some currency. */
function holdsQuantities({ lots }: Inventory, key: Key, log: ProblemLog): boolean {
  const rows = lots.flat().filter(({ values }) => values[key]);
  const isFlags = rows.every(({ values }) => values[key] === 1) && rows.some(({ values }) => values.quantity! > 1);
  const tooLarge = rows.filter(({ values }) => values[key]! > Math.abs(values.quantity!));
  if (!isFlags && !(tooLarge.length > 1 && tooLarge.length > rows.length / 2)) return true;
  const { name, help } = INVENTORY.columns[key];
  log.warning(
    (isFlags ? rows : tooLarge)[0].place(key),
    `The column was not read as ${name}, since ${isFlags ? "it holds only 1 and 0" : "most of its figures are above Quantity"}. ${help}`,
  );
  return false;
}

/** By position. `pledges` are the pending ones. */
export function unavailableQuantities(
  inventory: Inventory,
  posted: readonly PostedLine[],
  pledges: readonly PostedLine[],
  log: ProblemLog,
): number[] {
  const keys = (["available", "unavailable"] as const).filter(
    (key) => inventory.table.used.has(key) && holdsQuantities(inventory, key, log),
  );
  if (keys.length === 0) return [];
  const [postedOf, pledgedOf] = [posted, pledges].map((lines) => {
    const byPosition = groupBy(lines, ({ position }) => position);
    return (p: number): Exact => sumOf((byPosition.get(p) ?? []).map(({ quantity }) => quantity));
  });

  return inventory.positions.map(({ assetId, quantity }, p) => {
    const lots = inventory.lots[p];
    const [withAvailable, withUnavailable] = (["available", "unavailable"] as const).map((key) =>
      keys.includes(key) ? lots.find(({ values }) => values[key] !== null) : undefined,
    );
    const stated = sumOf(withUnavailable ? lots.map(({ values }) => values.unavailable ?? 0) : []);
    if (quantity === 0) return 0;
    if (stated.gt(quantity)) {
      log.error(
        withUnavailable!.place("unavailable"),
        `Unavailable of ${shown(stated)} is more than the Quantity of ${assetId}, ${formatQuantity(quantity)}, which it is a part of. Correct one of them.`,
      );
    }
    if (!withAvailable) return stated.toNumber();

    const available = sumOf(lots.map(({ values }) => values.available ?? values.quantity! - (values.unavailable ?? 0)));
    const unposted = new Exact(quantity).minus(postedOf(p));
    const uncommitted = unposted.minus(pledgedOf(p));
    if (!withUnavailable) {
      if (available.gt(Exact.max(0, unposted))) {
        log.warning(
          withAvailable.place("available"),
          `Available of ${shown(available)} is more than the ${shown(Exact.max(0, unposted))} of ${assetId} that is not posted, so only that is free. Quantity should include what is posted.`,
        );
      }
      return Exact.min(quantity, Exact.max(0, uncommitted.minus(available))).toNumber();
    }
    // A custodian's Available may or may not know of a pledge that is on its way.
    const agrees = [uncommitted, unposted].some((free) => Exact.max(0, free.minus(stated)).eq(Exact.max(0, available)));
    if (!agrees) {
      log.error(
        withAvailable.place("available"),
        `Available of ${shown(available)} does not agree with Unavailable of ${shown(stated)}, since ${shown(unposted)} of ${assetId} is not posted. Keep only one of the two columns.`,
      );
    }
    return stated.toNumber();
  });
}

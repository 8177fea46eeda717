/** Reads Scenarios into shocks. Its log is its own, since a fault here must stop a stress test and nothing else. */
import type { Scenario, Shock, ShockEffect } from "../../book/scenarios";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import { quoted } from "../../tables/values/cells";
import { isCurrencyCode, markFits } from "../../tables/values/numbers";
import { Fault } from "../../tables/values/value-type";
import { listOf } from "../../tables/wording";
import { isCashClass } from "../columns/inventory";
import { agreementsIn, currenciesIn, hasGroup, positionsIn, type ShockContext, type ShockRow } from "./shock-groups";
import { bpsOf, changeOf, notchesOf, shareOf } from "./shock-sizes";
import { bondSensitivities, exposureSensitivities } from "./yield-sensitivities";

type EffectReader = (row: ShockRow, context: ShockContext, log: ProblemLog) => ShockEffect | null;

/** Null where the size is at fault, which is reported. */
function sized<T>(row: ShockRow, size: T | Fault, log: ProblemLog): T | null {
  if (!(size instanceof Fault)) return size;
  log.error(row.place("size"), `Size ${quoted(row.cells[row.header("size")!.index])} ${size.text}`);
  return null;
}

function shareWithin(
  row: ShockRow,
  example: string,
  isPossible: (share: number) => boolean,
  log: ProblemLog,
): number | null {
  const share = shareOf(row.values.size!, example);
  const impossible = new Fault(`is more than a ${row.values.shock} shock can be. Write it as ${example}.`);
  return sized(row, share instanceof Fault || isPossible(share) ? share : impossible, log);
}

/** Null where none is left, which is reported. `lack` says what the row's group has none of. */
function some<T>(row: ShockRow, items: readonly T[], lack: string, log: ProblemLog): readonly T[] | null {
  if (items.length > 0) return items;
  log.error(
    row.place(hasGroup(row) ? "value" : "shock"),
    `This ${row.values.shock} shock would change nothing, since ${hasGroup(row) ? "its group" : "the book"} has no ${lack}. Correct the row, or delete it.`,
  );
  return null;
}

function securitiesIn(row: ShockRow, context: ShockContext, log: ProblemLog): readonly number[] | null {
  const securities = positionsIn(row, context, log)?.filter((p) => !isCashClass(context.book.positions[p].assetClass));
  return securities ? some(row, securities, "asset other than cash", log) : null;
}

const marginShock =
  (kind: "Exposure" | "IM", figure: "exposure" | "im"): EffectReader =>
  (row, context, log) => {
    const { book, margins, rates } = context;
    const change = sized(row, changeOf(row.values.size!), log);
    const stating = agreementsIn(row, context, log)?.filter((g) => margins[g].figures[figure] !== null);
    const agreements = stating && some(row, stating, `agreement with an ${kind}`, log);
    if (!change || !agreements) return null;
    if ("share" in change) return { kind, change, agreements };
    const used = [...new Set(agreements.map((g) => book.agreements[g].currency))];
    const [currency, other] = isCurrencyCode(change.currency)
      ? [change.currency]
      : used.filter((code) => markFits(change.currency, code));
    if (!currency || other) {
      const fault = `is for agreements in ${listOf(used)}, so its currency is in doubt. Write its code, as in ${used[0]} 2m.`;
      return sized<never>(row, new Fault(fault), log);
    }
    if (!Object.hasOwn(book.fx, currency) && !rates.has(currency)) {
      return sized<never>(row, new Fault(`is in ${currency}, which has no rate. Add one to the FX table.`), log);
    }
    rates.need(currency, row.place("size"));
    return { kind, change: { amount: change.amount, currency }, agreements };
  };

const EFFECTS: Readonly<Record<Shock["kind"], EffectReader>> = {
  Price(row, context, log) {
    const [share, positions] = [shareWithin(row, "-30%", (x) => x >= -1, log), securitiesIn(row, context, log)];
    return share !== null && positions ? { kind: "Price", share, positions } : null;
  },
  Haircut(row, context, log) {
    const share = shareWithin(row, "5 points", (x) => Math.abs(x) <= 1, log);
    const positions = securitiesIn(row, context, log);
    return share !== null && positions ? { kind: "Haircut", share, positions } : null;
  },
  FX(row, context, log) {
    const [share, named] = [shareWithin(row, "10%", (x) => x > -1, log), currenciesIn(row, context, log)];
    const currencies = named && some(row, named, "foreign currency", log);
    return share !== null && currencies ? { kind: "FX", share, currencies } : null;
  },
  Yield(row, context, log) {
    const [bps, positions] = [sized(row, bpsOf(row.values.size!), log), positionsIn(row, context, log)];
    const bonds = positions && bondSensitivities(positions, context, log);
    const exposures = exposureSensitivities(context, log);
    if (bps === null || !bonds) return null;
    const moved = hasGroup(row)
      ? some(row, bonds, "bond", log)
      : some(row, [...bonds, ...exposures], "bond and no DV01", log);
    return moved && { kind: "Yield", bps, bonds, exposures };
  },
  Exposure: marginShock("Exposure", "exposure"),
  IM: marginShock("IM", "im"),
  Downgrade(row, context, log) {
    const { book, margins, ownRating } = context;
    const notches = sized(row, notchesOf(row.values.size!), log);
    if (!hasGroup(row)) {
      const terms = ownRating === null ? [] : margins.flatMap(({ ratingTerms }) => ratingTerms);
      const matters = some(row, terms, "Own Rating with Rating Terms. To downgrade assets, give a Group By", log);
      return notches !== null && matters ? { kind: "Downgrade", notches, positions: null } : null;
    }
    const rated = positionsIn(row, context, log)?.filter((p) => book.positions[p].rating !== null);
    const positions = rated && some(row, rated, "rated asset", log);
    return notches !== null && positions ? { kind: "Downgrade", notches, positions } : null;
  },
};

/**
 * A DV01 answers to one change of yields, however many rows share the bonds between them. That is the change of the rows
 * without a group, or else the size that all the rows have.
 */
function withExposuresMovedOnce(shocks: readonly Shock[], log: ProblemLog): Shock[] {
  const yields = shocks.filter((shock) => shock.kind === "Yield").filter(({ exposures }) => exposures.length > 0);
  const general = yields.filter((shock) => !shock.groupBy);
  const other = general.length === 0 && yields.find(({ bps }) => bps !== yields[0].bps);
  if (other) {
    log.error(
      other.place,
      `This scenario moves yields by ${yields[0].bps} bps and by ${other.bps} bps, so it is in doubt which of them moves Exposure through DV01. Give the general move a row without Group By, and each group only what it moves beyond that.`,
    );
  }
  const moving = new Set<Shock>(general.length > 0 ? general : yields.slice(0, 1));
  return shocks.map((shock) => (shock.kind === "Yield" && !moving.has(shock) ? { ...shock, exposures: [] } : shock));
}

/** A stray full stop must not split a scenario in two. Other punctuation counts: "+100" is not "-100". */
const scenarioKey = (name: string): string => nameKey(name).replace(/[ .,;:]+$/, "");

export function readScenarios(rows: readonly ShockRow[], context: ShockContext, log: ProblemLog): Scenario[] {
  const sound = rows.filter((row) => row.sound);
  return [...groupBy(sound, ({ values }) => scenarioKey(values.scenario!)).values()].map((same) => {
    const shocks = same.flatMap((row): Shock[] => {
      const effect = EFFECTS[row.values.shock!](row, context, log);
      const { groupBy: column, value } = row.values;
      return effect ? [{ ...effect, groupBy: hasGroup(row) ? column : "", value, place: row.place("shock") }] : [];
    });
    return { name: same[0].values.scenario!, shocks: withExposuresMovedOnce(shocks, log) };
  });
}

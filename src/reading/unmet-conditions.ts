/** A haircut rule that goes by a column which Inventory lacks matches nothing. That is safe only for some rules. */
import type { HaircutRule } from "../book/types";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { countOf } from "../tables/wording";

const NAMED = ["schedule", "side", "assetClass", "currency", "issuer", "assetId"] as const;

/** Whether `general` takes, at a smaller haircut, every asset that `rule` was meant for. */
function undercuts(general: HaircutRule, rule: HaircutRule): boolean {
  const sameBand = (): boolean => JSON.stringify([general.from, general.to]) === JSON.stringify([rule.from, rule.to]);
  return (
    general.haircut < rule.haircut &&
    NAMED.every((key) => !general[key] || nameKey(general[key]) === nameKey(rule[key] ?? "")) &&
    (general.minRating ?? Infinity) >= (rule.minRating ?? Infinity) &&
    (!(general.from || general.to) || sameBand())
  );
}

/** Asks where losing the rules that `needs` the column would accept an asset or value it higher, and otherwise warns. */
export function reportLackingColumn(
  column: string,
  rules: readonly HaircutRule[],
  needs: (rule: HaircutRule) => boolean,
  log: ProblemLog,
): void {
  const lost = rules.filter(needs);
  if (lost.length === 0) return;
  const plain = rules.filter((rule) => !needs(rule) && !rule.conditions && rule.haircut !== "Ineligible");
  const widened = lost.find(
    (rule) => rule.haircut === "Ineligible" || plain.some((general) => undercuts(general, rule)),
  );
  const rows = countOf(new Set(lost.map(({ place }) => `${place.sheet} ${place.cell}`)).size, "rule");
  if (!widened) {
    log.warning(
      lost[0].place,
      `No position has any ${column}, so nothing is eligible under ${rows} that go by it. Fill in that column of Inventory.`,
    );
    return;
  }
  log.ask(widened.place, {
    topic: "Blank Cells",
    column,
    content: String(widened.haircut),
    text: `This rule goes by ${column}, which no position has, so it could not ${widened.haircut === "Ineligible" ? "refuse any asset" : "raise any haircut"}. Fill in that column of Inventory, or say that these rules are for none of your assets.`,
    choices: [
      { value: "Match nothing", label: "They are for none of our assets", outcome: `${rows} left without effect` },
    ],
  });
}

import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { PlanView } from "../../src/hosts/worker/engine-plan";
import type { AccountView } from "../../src/hosts/worker/engine-views";
import { formatMoney } from "../../src/tables/wording";
import { formatShare } from "../ui/format";
import { Spread } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";

const useStyles = makeStyles({
  list: {
    ...typographyStyles.caption1,
    display: "grid",
    gap: tokens.spacingVerticalS,
    margin: 0,
    padding: 0,
    listStyleType: "none",
    fontVariantNumeric: "tabular-nums",
  },
  track: {
    display: "flex",
    height: "8px",
    marginTop: tokens.spacingVerticalXXS,
    overflow: "hidden",
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorStatusDangerBackground2,
    forcedColorAdjust: "none",
    "@media (forced-colors: active)": { backgroundColor: "Canvas", border: "1px solid CanvasText" },
  },
  kept: {
    backgroundColor: tokens.colorBrandStroke2,
    "@media (forced-colors: active)": { backgroundColor: "GrayText" },
  },
  added: {
    backgroundColor: tokens.colorCompoundBrandBackground,
    "@media (forced-colors: active)": { backgroundColor: "Highlight" },
  },
  short: { color: tokens.colorStatusDangerForeground2, fontWeight: tokens.fontWeightSemibold },
});

const coverOf = (value: number, { target }: AccountView): number => (target > 0 ? value / target : 1);

/** An account that is short never rounds up to 100%. */
const formatCover = (cover: number): string => formatShare(cover < 1 - 1e-12 ? Math.min(cover, 0.999) : cover);

export function CoverageSection({ view }: { readonly view: PlanView }): ReactElement | null {
  const styles = useStyles();
  const accounts = view.accounts
    .filter(({ target }) => target > 0)
    .sort((a, b) => b.shortfall - a.shortfall || coverOf(a.held, a) - coverOf(b.held, b));
  const [shown, more] = useFirstFew(accounts, 6);
  if (!shown.length) return null;
  return (
    <Section title="Coverage" hint="Collateral value as a share of each target, today and after this plan.">
      <ul className={styles.list}>
        {shown.map((account) => {
          const { label, held, covered, target, shortfall } = account;
          const before = coverOf(held, account);
          const after = shortfall > 0 ? coverOf(covered, account) : Math.max(1, coverOf(covered, account));
          const kept = Math.min(1, before, after);
          return (
            <li key={label} title={`${formatMoney(covered)} of ${formatMoney(target)} ${view.kpis.currency}`}>
              <Spread>
                <span>{label}</span>
                <span className={mergeClasses(shortfall > 0 && styles.short)}>
                  {formatCover(before)} → {formatCover(after)}
                </span>
              </Spread>
              <div className={styles.track}>
                <div className={styles.kept} style={{ width: `${100 * kept}%` }} />
                <div className={styles.added} style={{ width: `${100 * (Math.min(1, after) - kept)}%` }} />
              </div>
            </li>
          );
        })}
      </ul>
      {more}
    </Section>
  );
}

import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { PlanView } from "../../src/hosts/worker/engine-plan";
import { formatMoney } from "../../src/tables/wording";
import { Hint, Spread } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";

const useStyles = makeStyles({
  list: { display: "grid", gap: tokens.spacingVerticalM, margin: 0, padding: 0, listStyleType: "none" },
});

export function ShortfallSection({ view }: { readonly view: PlanView }): ReactElement | null {
  const styles = useStyles();
  const [shown, more] = useFirstFew(view.shortfalls, 6);
  if (!shown.length) return null;
  return (
    <Section title="Who is short, and why">
      <ul className={styles.list}>
        {shown.map(({ label, amount, cause }) => (
          <li key={label}>
            <Spread>
              <b>{label}</b>
              <b>{`${formatMoney(amount)} ${view.kpis.currency}`}</b>
            </Spread>
            <Hint>{cause}</Hint>
          </li>
        ))}
      </ul>
      {more}
    </Section>
  );
}

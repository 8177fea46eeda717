import { makeStyles, tokens, typographyStyles, useId } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useEffect, useRef } from "react";
import { Hint } from "./layout";

const useStyles = makeStyles({
  section: {
    display: "flex",
    flexDirection: "column",
    gap: tokens.spacingVerticalM,
    minWidth: 0,
    scrollMarginTop: tokens.spacingVerticalM,
    padding: tokens.spacingHorizontalM,
    backgroundColor: tokens.colorNeutralBackground1,
    border: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusXLarge,
  },
  head: { display: "flex", alignItems: "center", gap: tokens.spacingHorizontalS, "& svg": { flexShrink: 0 } },
  title: { ...typographyStyles.subtitle2, margin: 0, minWidth: 0 },
});

interface SectionProps {
  readonly title: string;
  readonly hint?: ReactNode;
  readonly icon?: ReactElement;
  /** What the section shows the outcome of. Whenever that is new, the section is scrolled into sight. */
  readonly reveal?: object | null;
  readonly children?: ReactNode;
}

export function Section({ title, hint, icon, reveal, children }: SectionProps): ReactElement {
  const styles = useStyles();
  const id = useId("section");
  const element = useRef<HTMLElement>(null);
  useEffect(() => void (reveal && element.current?.scrollIntoView()), [reveal]);
  return (
    <section ref={element} className={styles.section} aria-labelledby={id}>
      <div>
        <div className={styles.head}>
          {icon}
          <h2 id={id} className={styles.title}>
            {title}
          </h2>
        </div>
        {hint && <Hint>{hint}</Hint>}
      </div>
      {children}
    </section>
  );
}

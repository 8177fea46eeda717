import { Link, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

const useStyles = makeStyles({
  stack: { display: "flex", flexDirection: "column", gap: tokens.spacingVerticalM, minWidth: 0 },
  row: { display: "flex", flexWrap: "wrap", alignItems: "center", gap: tokens.spacingHorizontalS },
  spread: {
    display: "flex",
    alignItems: "baseline",
    justifyContent: "space-between",
    gap: tokens.spacingHorizontalS,
    "& > :last-child:not(:first-child)": { flexShrink: 0 },
  },
  hint: { ...typographyStyles.caption1, margin: 0, color: tokens.colorNeutralForeground3 },
  warning: { color: tokens.colorStatusWarningForeground2, fontWeight: tokens.fontWeightSemibold },
  list: {
    margin: 0,
    padding: 0,
    listStyleType: "none",
    "& > li + li": { borderTop: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke3}` },
  },
  roomy: {
    "& > li + li": { marginTop: tokens.spacingVerticalMNudge, paddingTop: tokens.spacingVerticalS },
  },
  link: { fontSize: "inherit" },
  prose: { margin: 0 },
  subheading: { ...typographyStyles.body1Strong, margin: 0 },
});

interface Props {
  readonly children: ReactNode;
}

export const Stack = ({ children }: Props): ReactElement => <div className={useStyles().stack}>{children}</div>;
export const Row = ({ children }: Props): ReactElement => <div className={useStyles().row}>{children}</div>;
export const Spread = ({ children }: Props): ReactElement => <div className={useStyles().spread}>{children}</div>;
export const Prose = ({ children }: Props): ReactElement => <p className={useStyles().prose}>{children}</p>;
export const Subheading = ({ children }: Props): ReactElement => <h3 className={useStyles().subheading}>{children}</h3>;

export function Hint({ warning, children }: Props & { readonly warning?: boolean }): ReactElement {
  const styles = useStyles();
  return <p className={mergeClasses(styles.hint, warning && styles.warning)}>{children}</p>;
}

/** Items with a line between them. `tight` is for items that bring their own padding. */
export function List({ tight, children }: Props & { readonly tight?: boolean }): ReactElement {
  const styles = useStyles();
  return <ul className={mergeClasses(styles.list, !tight && styles.roomy)}>{children}</ul>;
}

/** A link inside a sentence, in the sentence's own size. */
export function TextLink(props: Props & { readonly onClick: () => void }): ReactElement {
  return <Link inline className={useStyles().link} {...props} />;
}

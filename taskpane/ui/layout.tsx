import { Link, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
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
  pair: {
    display: "grid",
    gridTemplateColumns: "repeat(2, minmax(0, 1fr))",
    alignItems: "start",
    gap: tokens.spacingHorizontalM,
  },
  hint: { ...typographyStyles.caption1, margin: 0, color: tokens.colorNeutralForeground3 },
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
export const Pair = ({ children }: Props): ReactElement => <div className={useStyles().pair}>{children}</div>;
export const Hint = ({ children }: Props): ReactElement => <p className={useStyles().hint}>{children}</p>;
export const Prose = ({ children }: Props): ReactElement => <p className={useStyles().prose}>{children}</p>;
export const Subheading = ({ children }: Props): ReactElement => <h3 className={useStyles().subheading}>{children}</h3>;

/** A link inside a sentence, in the sentence's own size. */
export function TextLink(props: Props & { readonly onClick: () => void }): ReactElement {
  return <Link inline className={useStyles().link} {...props} />;
}

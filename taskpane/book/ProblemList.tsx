import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { ErrorCircle16Filled } from "@fluentui/react-icons/svg/error-circle";
import { Info16Regular } from "@fluentui/react-icons/svg/info";
import { Warning16Filled } from "@fluentui/react-icons/svg/warning";
import type { ReactElement } from "react";
import type { Problem } from "../../src/tables/problem";
import { useFirstFew } from "../ui/useFirstFew";

const SEVERITIES = {
  error: { rank: 0, label: "Error", Icon: ErrorCircle16Filled, color: tokens.colorStatusDangerForeground1 },
  warning: { rank: 1, label: "Warning", Icon: Warning16Filled, color: tokens.colorStatusWarningForeground3 },
  info: { rank: 2, label: "Note", Icon: Info16Regular, color: tokens.colorNeutralForeground3 },
} as const;

const useStyles = makeStyles({
  list: { margin: `0 calc(-1 * ${tokens.spacingHorizontalSNudge})`, padding: 0, listStyleType: "none" },
  problem: {
    ...typographyStyles.caption1,
    display: "grid",
    gridTemplateColumns: "auto 1fr",
    gap: `${tokens.spacingVerticalXXS} ${tokens.spacingHorizontalS}`,
    boxSizing: "border-box",
    width: "100%",
    padding: tokens.spacingHorizontalSNudge,
    border: "none",
    borderRadius: tokens.borderRadiusMedium,
    color: "inherit",
    backgroundColor: "transparent",
    textAlign: "start",
  },
  clickable: { cursor: "pointer", ":hover": { backgroundColor: tokens.colorSubtleBackgroundHover } },
  place: { fontWeight: tokens.fontWeightSemibold },
  link: { color: tokens.colorBrandForegroundLink, textDecorationLine: "underline" },
  message: { gridColumnStart: 2 },
});

interface ProblemListProps {
  readonly problems: readonly Problem[];
  /** Given where the cells are in the open workbook. */
  readonly onShow?: (sheet: string, cell?: string) => void;
}

export function ProblemList({ problems, onShow }: ProblemListProps): ReactElement {
  const styles = useStyles();
  const sorted = [...problems].sort((a, b) => SEVERITIES[a.severity].rank - SEVERITIES[b.severity].rank);
  const [shown, more] = useFirstFew(sorted, 8);
  return (
    <>
      <ul className={styles.list}>
        {shown.map(({ severity, table, sheet, cell, message, question }, index) => {
          const { label, Icon, color } = SEVERITIES[severity];
          const show = onShow && sheet !== undefined ? (): void => onShow(sheet, cell) : undefined;
          const Item = show ? "button" : "div";
          return (
            <li key={index}>
              <Item className={mergeClasses(styles.problem, show && styles.clickable)} onClick={show}>
                <Icon aria-label={label} color={color} />
                <span className={mergeClasses(styles.place, show && styles.link)}>
                  {[sheet ?? table, cell].filter(Boolean).join(" · ")}
                </span>
                <span className={styles.message}>{question?.text ?? message}</span>
              </Item>
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}

import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { useFirstFew } from "./useFirstFew";

const useStyles = makeStyles({
  scroller: { overflowX: "auto" },
  table: { ...typographyStyles.caption1, width: "100%", borderCollapse: "collapse" },
  cell: {
    padding: `${tokens.spacingVerticalSNudge} 0 ${tokens.spacingVerticalSNudge} ${tokens.spacingHorizontalS}`,
    borderTop: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke3}`,
    fontWeight: "inherit",
    fontVariantNumeric: "tabular-nums",
    textAlign: "end",
    whiteSpace: "nowrap",
    ":first-child": { paddingLeft: 0, textAlign: "start", whiteSpace: "normal", overflowWrap: "break-word" },
  },
  header: {
    paddingTop: 0,
    borderTopStyle: "none",
    color: tokens.colorNeutralForeground3,
    verticalAlign: "bottom",
    overflowWrap: "normal",
    whiteSpace: "normal",
  },
  strong: { fontWeight: tokens.fontWeightSemibold },
});

interface FigureTableProps {
  readonly label: string;
  readonly headers: readonly string[];
  /** The first cell names the row. */
  readonly rows: readonly (readonly ReactNode[])[];
  /** The index of a row to stress, such as a total. */
  readonly strong?: number;
  /** How many rows are shown before the user asks for more. */
  readonly first?: number;
}

/** A table of figures that fits a narrow pane, and scrolls sideways by itself where it cannot. */
export function FigureTable({ label, headers, rows, strong, first = 12 }: FigureTableProps): ReactElement {
  const styles = useStyles();
  const [shown, more] = useFirstFew(rows, first);
  return (
    <>
      <div className={styles.scroller} role="group" aria-label={label} tabIndex={0}>
        <table className={styles.table} aria-label={label}>
          <thead>
            <tr>
              {headers.map((header) => (
                <th key={header} scope="col" className={mergeClasses(styles.cell, styles.header)}>
                  {header}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(([name, ...cells], row) => (
              <tr key={row} className={row === strong ? styles.strong : undefined}>
                <th scope="row" className={styles.cell}>
                  {name}
                </th>
                {cells.map((cell, column) => (
                  <td key={column} className={styles.cell}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </>
  );
}

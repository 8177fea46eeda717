import { makeStyles, Spinner, tokens, typographyStyles } from "@fluentui/react-components";
import { lazy, type ReactElement, Suspense } from "react";
import { useStore } from "../state/store";
import { schemeStore, SERIES_COLORS } from "../theme";
import { Boundary } from "../ui/Boundary";
import type { ChartSpec } from "./spec";

const Drawing = lazy(() => import(/* webpackChunkName: "charts" */ "./Drawing"));

const useStyles = makeStyles({
  figure: { margin: 0 },
  legend: { ...typographyStyles.caption1, display: "flex", flexWrap: "wrap", gap: `2px ${tokens.spacingHorizontalM}` },
  swatch: {
    display: "inline-block",
    width: "10px",
    height: "10px",
    marginRight: tokens.spacingHorizontalXS,
    borderRadius: tokens.borderRadiusSmall,
    forcedColorAdjust: "none",
  },
});

/** A chart only ever repeats figures that a table beside it gives exactly. */
export function Chart(spec: ChartSpec): ReactElement {
  const styles = useStyles();
  const colors = SERIES_COLORS[useStore(schemeStore)];
  return (
    <Boundary fallback="The chart could not be loaded.">
      <Suspense fallback={<Spinner size="tiny" aria-label="Loading the chart" style={{ height: spec.height }} />}>
        <figure aria-label={spec.title} className={styles.figure}>
          <Drawing spec={spec} colors={colors} />
          {spec.series.length > 1 && (
            <figcaption className={styles.legend}>
              {spec.series.map(({ name }, index) => (
                <span key={name}>
                  <span className={styles.swatch} style={{ backgroundColor: colors[index] }} />
                  {name}
                </span>
              ))}
            </figcaption>
          )}
        </figure>
      </Suspense>
    </Boundary>
  );
}

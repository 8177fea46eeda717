import { Spinner } from "@fluentui/react-components";
import { lazy, type ReactElement, Suspense } from "react";
import { useStore } from "../state/store";
import { schemeStore, SERIES_COLORS } from "../theme";
import { Boundary } from "../ui/Boundary";

const Drawing = lazy(() => import(/* webpackChunkName: "charts" */ "./Drawing"));

export interface ChartPoint {
  readonly x: number;
  readonly y: number;
  readonly label: string;
  readonly onPick?: () => void;
}

export type ChartSpec = {
  readonly title: string;
  readonly height: number;
  readonly format: (value: number) => string;
  /** A shorter form for the axis. */
  readonly tick?: (value: number) => string;
} & (
  | {
      readonly kind: "stacked" | "grouped";
      readonly categories: readonly string[];
      readonly series: readonly { readonly name: string; readonly values: readonly number[] }[];
    }
  | {
      readonly kind: "lines";
      readonly xTitle: string;
      readonly lines: readonly { readonly name: string; readonly points: readonly ChartPoint[] }[];
    }
);

/** A chart only ever repeats figures that a table beside it gives exactly. */
export function Chart(spec: ChartSpec): ReactElement {
  const colors = SERIES_COLORS[useStore(schemeStore)];
  return (
    <Boundary fallback="The chart could not be loaded.">
      <Suspense fallback={<Spinner size="tiny" aria-label="Loading the chart" style={{ height: spec.height }} />}>
        <figure aria-label={spec.title} style={{ margin: 0 }}>
          <Drawing spec={spec} colors={colors} />
        </figure>
      </Suspense>
    </Boundary>
  );
}

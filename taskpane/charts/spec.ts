interface ChartPoint {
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
  readonly tick: (value: number) => string;
} & (
  | {
      readonly kind: "stacked" | "grouped";
      readonly categories: readonly string[];
      readonly series: readonly { readonly name: string; readonly values: readonly number[] }[];
    }
  | {
      readonly kind: "lines";
      readonly xTitle: string;
      readonly series: readonly { readonly name: string; readonly points: readonly ChartPoint[] }[];
    }
);

export const ROUTES = ["VM", "SIMM", "Grid", "LegacyIA", "RQV", "Hybrid", "Abstain"] as const;
export type Route = (typeof ROUTES)[number];

export const SIDES = ["VM", "IM"] as const;
export type Side = (typeof SIDES)[number];

/** One part of an IM figure, such as a SIMM risk class or a Grid product class. */
export interface Attribution {
  readonly label: string;
  readonly amount: number;
}

/** What an agreement must cover, whichever route or margin file it came from. Amounts are in its currency. */
export interface MarginRequirement {
  readonly route: Route;
  /** Null where no figure is stated, which freezes that account. */
  readonly required: Readonly<Record<Side, number | null>>;
  readonly source: string;
  readonly version: string;
  readonly valuationDate: string;
  /** `proxy` is a demonstration figure, to be labelled as not official SIMM wherever it appears. */
  readonly standing: "official" | "unofficial" | "unstated" | "proxy";
  /** SHA-256 of the margin-file rows behind the figure, where there are any. */
  readonly hashes: { readonly crif?: string; readonly simm?: string };
  readonly attribution: readonly Attribution[];
}

/** The sheets of the ready schedules, which are read in addition to the user's own Haircuts and Limits. */
export const READY_SHEETS = { us: "Haircuts US", eu: "Haircuts EU", euLimits: "Limits EU" } as const;

import type { Question } from "./question";

/** Where a value came from. `cell` is in A1 notation. */
export interface Place {
  readonly table: string;
  readonly sheet?: string;
  readonly cell?: string;
}

/** Something the user should know about the book. The message names the cause and the remedy. */
export interface Problem extends Place {
  readonly severity: "error" | "warning" | "info";
  readonly message: string;
  /** Only on an error that the user can settle by choosing an answer. */
  readonly question?: Question;
  /** Only on an error that the pane or a command has its own way to settle. */
  readonly code?: "transfer-overdue";
}

import type { Problem } from "../../tables/problem";

/** Input that cannot be used. `problems` holds everything found wrong with it, each with its place and remedy. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly problems: readonly Problem[]) {
    const errors = problems.filter(({ severity }) => severity === "error");
    super(errors.map(({ message }) => message).join("\n"));
  }
}

export const refusalOf = (table: string, message: string): InputError =>
  new InputError([{ severity: "error", table, message }]);

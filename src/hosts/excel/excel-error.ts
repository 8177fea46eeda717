export type ExcelFailure = "protected" | "name-taken" | "too-large" | "not-found" | "unavailable" | "failed";

/** Something Excel would not do. The message is meant for the user. */
export class ExcelError extends Error {
  override readonly name = "ExcelError";

  constructor(
    readonly reason: ExcelFailure,
    message: string,
  ) {
    super(message);
  }
}

/** The code of an error from office.js, such as `ItemNotFound`. */
export const codeOf = (error: unknown): string => String((error as { code?: unknown } | null)?.code ?? "");

export const isPayloadError = (error: unknown): boolean => /PayloadSizeLimitExceeded$/.test(codeOf(error));

/** `doing` completes "Excel could not …". */
export function toExcelError(error: unknown, doing: string): ExcelError {
  if (error instanceof ExcelError) return error;
  if (isPayloadError(error)) {
    return new ExcelError("too-large", `Excel could not ${doing}: that is more data than it takes at a time.`);
  }
  const cause = (error instanceof Error ? error.message : String(error)).trim().replace(/\.?$/, ".");
  return new ExcelError("failed", `Excel could not ${doing}. It said: ${cause}`);
}

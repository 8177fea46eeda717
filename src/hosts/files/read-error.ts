import type { Problem } from "../../tables/problem";

/** A file that cannot be read at all. The message is for the user, and names the cause and the remedy. */
export class FileError extends Error {
  override readonly name = "FileError";
  readonly problem: Problem;

  constructor(file: string, text: string) {
    super(`${file} ${text}`);
    this.problem = { severity: "error", table: file, message: this.message };
  }
}

export const TOO_LARGE =
  "is over the limit of 100 MB unpacked. Remove the sheets and rows that the book does not need.";

/** A file that cannot be imported. The message is for the user, and names the cause and the remedy. */
export class ImportError extends Error {
  override readonly name = "ImportError";

  constructor(
    readonly file: string,
    text: string,
  ) {
    super(`${file} ${text}`);
  }
}

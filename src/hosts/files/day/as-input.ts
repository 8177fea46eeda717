import { InputError } from "../input-error";
import { FileError } from "../read-error";

/** Runs `action`, and reports a file that it cannot use as bad input. */
export function asInput<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof FileError ? new InputError([error.problem]) : error;
  }
}

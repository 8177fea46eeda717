import { formatQuantity } from "../tables/wording";
import { Field } from "./field";
import { ImportError } from "./import-error";

const MEGABYTE = 1024 * 1024;
const MAX_IMPORT_BYTES = 10 * MEGABYTE;
const MAX_DEPTH = 100;
const MAX_OBJECTS = 50_000;

export interface ImportFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** JSON starts with an ASCII character, so UTF-16 shows itself in the first two bytes even without its mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || (first !== 0 && second === 0)) return "utf-16le";
  return first === 0xfe || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

function decode({ name, bytes }: ImportFile): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // A guessed code page could misspell an issuer that the file excludes.
    throw new ImportError(name, "is not Unicode text. Export it again as JSON in UTF-8.");
  }
}

/** Goes by the text, so that nothing is built from a file that is beyond the limits. */
function checkShape(file: string, text: string): void {
  let [depth, objects, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === "\\");
    else if (character === "}" || character === "]") depth--;
    else if (character === "{" || character === "[") {
      if (++depth > MAX_DEPTH)
        throw new ImportError(file, `is nested more than ${MAX_DEPTH} levels deep. Simplify its criteria.`);
      if (++objects > MAX_OBJECTS) {
        throw new ImportError(
          file,
          `is too large: it holds more than the limit of ${formatQuantity(MAX_OBJECTS)} objects and lists. Split its rules between files.`,
        );
      }
    }
  }
}

export function checkSize(file: string, byteCount: number): void {
  if (byteCount <= MAX_IMPORT_BYTES) return;
  const limit = `${MAX_IMPORT_BYTES / MEGABYTE} MB`;
  throw new ImportError(file, `is over the limit of ${limit}. Export one agreement or schedule to a file.`);
}

export function parseFile(file: ImportFile): Field {
  const { name, bytes } = file;
  checkSize(name, bytes.length);
  const text = decode(file).trim();
  if (!text) throw new ImportError(name, "is empty. Export or download it again.");
  checkShape(name, text);
  try {
    return new Field(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new ImportError(name, `is not valid JSON (${error.message.replace(/\s+/g, " ")}). Export it again.`);
  }
}

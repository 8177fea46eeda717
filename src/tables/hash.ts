import { sha256 as digest } from "@noble/hashes/sha2";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils";

/** SHA-256 of the text's UTF-8 bytes, in hexadecimal. */
export function sha256(text: string): string {
  return bytesToHex(digest(utf8ToBytes(text)));
}

/** SHA-256 of the rows as JSON arrays, sorted and one a line, so that their order does not matter. */
export function hashRows(rows: readonly (readonly (string | number | boolean | null)[])[]): string {
  const lines = rows.map((row) => JSON.stringify(row));
  return sha256(lines.sort().join("\n"));
}

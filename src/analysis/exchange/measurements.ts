import { OptionError } from "../../tables/option-spec";

const FORMS = 'Give one bitstring a line, with or without its count, or JSON counts such as {"0110": 12}.';

function entriesOfJson(text: string): [bits: string, shots: unknown][] {
  let parsed: unknown;
  try {
    // Python prints a dictionary of counts with single quotes.
    parsed = JSON.parse(text.replaceAll("'", '"'));
  } catch {
    throw new OptionError(`The measurements are not valid JSON. ${FORMS}`);
  }
  const counts = (parsed as { counts?: object }).counts ?? (parsed as object);
  if (!Array.isArray(counts)) return Object.entries(counts);
  return counts.map((shot: unknown) => [Array.isArray(shot) ? shot.join("") : String(shot), 1]);
}

function entriesOfLines(text: string): [bits: string, shots: unknown][] {
  const rows = text
    .split(/\r\n|\r|\n/)
    .filter((line) => line.trim())
    .map((line) => line.split(/[\s,;:"']+/).filter(Boolean));
  // A first line with no digit is a header.
  return rows
    .filter((cells, at) => at > 0 || /\d/.test(cells.join("")))
    .map((cells) =>
      cells.length === 2 ? [cells[0], /^\d+$/.test(cells[1]) ? Number(cells[1]) : cells[1]] : [cells.join(""), 1],
    );
}

/** Shots by bitstring, with qubit 0 on the left. A hexadecimal key always has qubit 0 as its lowest bit. */
export function readMeasurements(text: string, width: number, firstBit: "left" | "right"): Map<string, number> {
  const content = text.trim();
  const counts = new Map<string, number>();
  for (const [key, shots] of /^[[{]/.test(content) ? entriesOfJson(content) : entriesOfLines(content)) {
    const isHex = /^0x[\da-f]+$/i.test(key);
    const bits = isHex ? BigInt(key).toString(2).padStart(width, "0") : key.replaceAll(" ", "");
    const shown = `"${key.slice(0, 60)}"`;
    if (!/^[01]+$/.test(bits)) throw new OptionError(`${shown} is not a bitstring. ${FORMS}`);
    if (bits.length !== width) {
      const cause = bits.length < width ? " A spreadsheet drops leading zeros unless the cells are text." : "";
      throw new OptionError(`${shown} has ${bits.length} bits, and the exported file has ${width}.${cause}`);
    }
    if (typeof shots !== "number" || !Number.isSafeInteger(shots) || shots < 0) {
      throw new OptionError(`The count of ${shown} must be a whole number of shots, not ${JSON.stringify(shots)}.`);
    }
    const ordered = isHex || firstBit === "right" ? [...bits].reverse().join("") : bits;
    if (shots) counts.set(ordered, (counts.get(ordered) ?? 0) + shots);
  }
  if (!counts.size) throw new OptionError(`There are no measurements. ${FORMS}`);
  return counts;
}

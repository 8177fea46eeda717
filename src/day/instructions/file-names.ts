/** Every file's name starts with its plan's Reference, so that two plans' files cannot be mistaken for each other. */
import { REFERENCE_PATTERN } from "../references";

const LONGEST_LABEL = 40;
const INSTRUCTION_FILE = new RegExp(`^(${REFERENCE_PATTERN})-.*\\.(csv|xml|txt)$`);

/** Gives names that any disk can hold, and that differ even where it ignores case. A label may be any text. */
export function fileNamer(plan: string): (label: string, extension: "csv" | "xml" | "txt") => string {
  const taken = new Set<string>();
  return (label, extension) => {
    const words = label.normalize("NFC").match(/[\p{L}\p{N}]+(?:\.\p{N}+)*/gu) ?? ["unnamed"];
    const stem = `${plan}-${[...words.join("-")].slice(0, LONGEST_LABEL).join("")}`;
    let name = `${stem}.${extension}`;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}.${extension}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

/**
 * Of the names in a folder, the instructions that `names` would not replace, and that could be sent with them by mistake.
 * The same plan in the other format may stay.
 */
export function otherInstructions(present: readonly string[], names: readonly string[]): string[] {
  const kindOf = (name: string): string[] => INSTRUCTION_FILE.exec(name)?.slice(1) ?? [];
  const [plan] = kindOf(names[0] ?? "");
  const extensions = new Set(names.map((name) => kindOf(name)[1]));
  const replaced = new Set(names);
  return present.filter((name) => {
    const [itsPlan, extension] = kindOf(name);
    return (
      itsPlan !== undefined && !replaced.has(name.normalize("NFC")) && (itsPlan !== plan || extensions.has(extension))
    );
  });
}

/** The pane's settings, saved inside the workbook and on no sheet. Co-authors share them, and the last to save wins. */
import { batch, forUser } from "./session";

/** What the user typed or chose, by option key. */
export type StoredSettings = Readonly<Record<string, string>>;

const KEY = "CRHO.settings";

/** Empty where none are stored. What is not text is left out, and the rest is for the caller to check. */
export function readSettings(): Promise<StoredSettings> {
  return forUser("read the settings", async () => {
    const setting = await batch(({ workbook }) => workbook.settings.getItemOrNullObject(KEY).load("value"));
    const stored: unknown = setting.isNullObject ? null : setting.value;
    if (typeof stored !== "object" || stored === null) return {};
    return Object.fromEntries(Object.entries(stored).filter(([, value]) => typeof value === "string"));
  });
}

/** Replaces them all. Like any write it may empty the user's undo history, so it is not for each keystroke. */
export function saveSettings(settings: StoredSettings): Promise<void> {
  return forUser("save the settings", () => batch(({ workbook }) => void workbook.settings.add(KEY, settings)));
}

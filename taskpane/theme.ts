import { type BrandVariants, createDarkTheme, createLightTheme, type Theme } from "@fluentui/react-components";
import { officeTheme } from "../src/hosts/excel/connect";
import { createStore } from "./state/store";

const TEAL: BrandVariants = {
  10: "#021317",
  20: "#042027",
  30: "#062d36",
  40: "#073a45",
  50: "#084754",
  60: "#095464",
  70: "#0a6173",
  80: "#0b6e82",
  90: "#1a8499",
  100: "#3fa9bd",
  110: "#5cb9ca",
  120: "#79c7d5",
  130: "#98d4df",
  140: "#b5e1e9",
  150: "#d2edf2",
  160: "#ecf8fa",
};

type Scheme = "light" | "dark";

/** High contrast needs no theme of its own: Fluent follows the system's forced colours. */
export const THEMES: Readonly<Record<Scheme, Theme>> = { light: createLightTheme(TEAL), dark: createDarkTheme(TEAL) };

/** Neighbours differ in lightness as well as hue, so that they can be told apart without colour vision. */
export const SERIES_COLORS: Readonly<Record<Scheme, readonly string[]>> = {
  light: ["#0b6e82", "#d98324", "#5b5fc7", "#5aa469", "#a4376b", "#8a8886", "#3fa9bd", "#7a5c1e"],
  dark: ["#3fa9bd", "#f2b866", "#9299f7", "#8fd19e", "#e07aa8", "#b3b0ad", "#b5e1e9", "#c19c4a"],
};

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const currentScheme = (): Scheme => officeTheme() ?? (prefersDark.matches ? "dark" : "light");

export const schemeStore = createStore(currentScheme());

/** Excel raises no event when its theme changes, so it is asked again whenever the user comes back to the pane. */
export function followScheme(): void {
  const refresh = (): void => schemeStore.set(currentScheme());
  prefersDark.addEventListener("change", refresh);
  window.addEventListener("focus", refresh);
  refresh();
}

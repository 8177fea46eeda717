import { nameKey } from "../tables/names";

/** The model's codes for the main equity indices, where a desk would write another name. */
const NAMES: Readonly<Record<string, string>> = {
  ASX200: "S&P/ASX 200",
  BEL20: "BEL 20",
  CAC40: "CAC 40",
  DJES50: "EURO STOXX 50",
  DJS600: "STOXX Europe 600",
  DOWI: "Dow Jones Industrial Average",
  FT100: "FTSE 100",
  FT350: "FTSE 350",
  FTSE25: "FTSE 250",
  HEX25: "OMX Helsinki 25",
  HSENG: "Hang Seng",
  IBEX35: "IBEX 35",
  KFX: "OMX Copenhagen 20",
  NIKKEI: "Nikkei 225",
  OMX: "OMX Stockholm 30",
  RU1000: "Russell 1000",
  RU2000: "Russell 2000",
  RU3000: "Russell 3000",
  SP1500: "S&P Composite 1500",
  SP500: "S&P 500",
  SP60: "S&P/TSX 60",
  SPMIB: "FTSE MIB",
};

/** A file gives the code or the name, and Inventory may have either. */
export function spellingsOfIndex(index: string): string[] {
  return Object.entries(NAMES).find((pair) => pair.some((said) => nameKey(said) === nameKey(index))) ?? [index];
}

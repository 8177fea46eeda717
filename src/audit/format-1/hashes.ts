/** The hashes of a file of format 1, from the cells of its inputs. */
import { type Fields, itemsOf } from "../container/fields";
import { AUDIT_SHEETS, type StoredSheet } from "../container/stored";
import { contentOf, hashRows } from "../container/text";
import { type Book, inputRows, labelOf, SIDES, TERMS } from "./book";

/** The columns that count. One that a reviewer adds does not, nor one that says only where a row stood. */
const HASHED = {
  Inventory:
    "Asset ID,Custodian,Asset Class,Issuer,Currency,Rating,Maturity,Quantity,Price,Per,Lot Size,Min Quantity," +
    "Funding bps,Liquidity bps,Cross-Currency bps,Segregation bps,Non-Reuse bps,Review",
  Agreements:
    "Agreement,Counterparty,Currency,Schedule,VM MTA,IM MTA,Rounding,FX Haircut,Eligible Currencies," +
    "Excluded Issuers,Substitution Allowed,Max Tickets,Priority,CSA Reference",
  Haircuts:
    "Schedule,Side,Asset Class,Currency,Issuer,Asset ID,Min Rating,Min Years,Includes Min,Max Years,Includes Max," +
    "Haircut,Extra bps",
  Limits: "Group By,Value,Asset Classes,Agreement,Side,Max %,Allowance,Max Amount,Soft %",
  Requirements: "Agreement,Route,VM Required,IM Required,Standing,Source,Version,Valuation Date,CRIF Hash,SIMM Hash",
  FX: "Currency,Rate",
};

const SETTINGS =
  "Valuation Date,Reporting Currency,Has Posted Table,Max Tickets,Cost Basis,Horizon Days,Ticket Cost,Batch Cost," +
  "Substitution Cost,Review Cost,Overshoot VM bps,Overshoot IM bps,Concentration bps";

/** Includes Min counts only beside a Min Years, and so for Max. */
const cellOf = (row: Fields, header: string): string =>
  row.text(header.replace(/^Includes (Min|Max)$/, "$1 Years")) && row.text(header);

export function hashesOf(sheets: readonly StoredSheet[], book: Book): [of: string, hash: string][] {
  const content = (
    title: keyof typeof HASHED,
    rows: Fields[] = inputRows(sheets, title),
    more: string[] = [],
  ): string[][] => {
    const headers = [...HASHED[title].split(","), ...new Set(more)];
    return rows.map((row) =>
      contentOf(
        title,
        headers,
        headers.map((header) => cellOf(row, header)),
      ),
    );
  };
  const requirements = book.agreements.map(({ requirementCells }) => requirementCells);
  const fileHashes = (header: string): string[][] =>
    [...new Set(requirements.map((row) => row.text(header)))].filter(Boolean).map((hash) => [hash]);
  const settings = itemsOf(sheets, AUDIT_SHEETS.inputs, "Settings");
  const settingNames = [...SETTINGS.split(","), ...TERMS.map((term) => `${labelOf(term)} Weight`)];
  const postedHeaders = ["Agreement", "Side", "Asset ID", "Custodian", "Quantity"];
  const contents = {
    Inventory: content(
      "Inventory",
      undefined,
      book.limits.map(({ groupHeader }) => groupHeader),
    ),
    "CSA terms": [...content("Agreements"), ...content("Haircuts"), ...content("Limits")],
    Requirements: content("Requirements", requirements),
    Posted: book.today.flatMap((holdings, account) =>
      [...holdings].map(([p, quantity]) => {
        const [{ name }, { assetId, custodian }] = [book.agreements[account >> 1], book.positions[p]];
        return contentOf("Posted", postedHeaders, [name, SIDES[account % 2], assetId, custodian, quantity]);
      }),
    ),
    "Settings and FX": [
      ...settingNames.map((name) => contentOf("Settings", ["Setting", "Value"], [name, settings.text(name)])),
      ...content("FX"),
    ],
    CRIF: fileHashes("CRIF Hash"),
    SIMM: fileHashes("SIMM Hash"),
  };
  return Object.entries(contents).map(([name, rows]) => [name, rows.length ? hashRows(rows) : "None"]);
}

import { valueBook } from "../../src/book/valuation";
import { directValue, termsOf } from "./direct-evaluation";
import { bookOf, importOne } from "./files";
import { generateAssets, inventoryOf } from "./generated-assets";

const FIGURES = { "X.json": { Exposure: 1e6, IM: 1e6, IA: 0, RQV: 1e6 } };

/**
 * Imports a document and quotes generated assets under it. Fails on any that the file refuses or values lower.
 * Counts those that the file accepts, those of them that we accept, and those that we also value the same.
 */
export async function compare(document, random, { party = "PARTY_1", count = 300, plain = false } = {}) {
  const terms = termsOf(document, party);
  const assets = generateAssets(terms.rules, count, random, { plain });
  const vouched = plain ? { plainAssets: "yes", ratedByAll: "yes" } : {};
  const { sheets, table } = importOne(document, { party, ...vouched }, { figures: FIGURES });
  const own = table("Agreements").length ? {} : { Requirements: "Agreement | Route | RQV\nX | RQV | 1000000" };
  const { accounts } = valueBook(await bookOf(sheets, { Inventory: inventoryOf(assets), ...own }));
  const tally = { file: 0, ours: 0, same: 0 };
  const faults = [];
  for (const account of accounts.filter(({ side }) => terms.sides.includes(side))) {
    assets.forEach((asset, p) => {
      const [quote, theirs] = [account.quote(p), directValue(terms, asset, account.side)];
      const ours = quote.eligible ? 1 - quote.haircut - quote.fxHaircut : null;
      if (ours !== null && (theirs === null || ours > theirs + 1e-12)) faults.push({ asset, ours, theirs });
      tally.file += Number(theirs !== null);
      tally.ours += Number(ours !== null);
      tally.same += Number(ours !== null && Math.abs(ours - theirs) < 1e-7);
    });
  }
  expect(faults.slice(0, 1).map((fault) => ({ ...fault, rules: JSON.stringify(terms.rules) }))).toEqual([]);
  return tally;
}

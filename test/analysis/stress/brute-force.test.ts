import { bruteForce } from "../../support/brute-force";
import { deskBook } from "../../support/desk-book";
import { tinyBook } from "../../support/tiny-book";
import { reportsOn, withFall } from "./books";

const exact = (value) => Number(value.toPrecision(14));

/** The scenario of `withFall`, applied here without the code under test. */
const fallen = (book, multiple) => ({
  ...book,
  positions: book.positions.map((position) => {
    const factor = position.assetClass === "Cash" ? 1 : exact(1 - multiple / 10);
    return { ...position, price: { ...position.price, amount: exact(position.price.amount * factor) } };
  }),
  agreements: book.agreements.map((agreement) => {
    const { VM, IM } = agreement.requirement.required;
    const required = { VM: VM && exact(VM * (1 + 0.2 * multiple)), IM };
    return { ...agreement, requirement: { ...agreement.requirement, required } };
  }),
});

const isCovered = (book, multiple) => bruteForce({ ...fallen(book, multiple), reserves: [] }).best?.shortfall === 0;

const seeds = Array.from({ length: 15 }, (_, index) => index + 1);
const books = [
  ...seeds.map((seed) => ({ name: `plain ${seed}`, book: tinyBook(seed) })),
  ...seeds.map((seed) => ({ name: `desk's ${seed}`, book: deskBook(seed) })),
].filter(({ book }) => book.agreements.every(({ call }) => !call));

const headrooms = [];

test.each(books)("random book $name has the shortfall and the headroom of brute force", async ({ book }) => {
  const [{ status, shortfall, headroom, headroomText, headroomLimit }] = await reportsOn(withFall(book));
  const { best } = bruteForce(fallen(book, 1));
  expect(status).toBe(!best ? "infeasible" : best.shortfall || best.missed ? "shortfall" : "certified");
  if (best) expect(shortfall).toBeCloseTo(best.shortfall, 2);
  expect(isCovered(book, headroom)).toBe(headroomText !== "None");
  const next = headroom + (headroom >= 1 ? 0.01 : headroom >= 0.1 ? 0.001 : 0.0001);
  if (headroomText !== "None" && headroom < 10) expect(isCovered(book, next)).toBe(false);
  if (headroomLimit !== null) expect(isCovered(book, headroomLimit)).toBe(false);
  headrooms.push(headroom);
});

test("a good share of those books run out between 0 and 10", () => {
  expect(headrooms.filter((headroom) => headroom > 0 && headroom < 10).length).toBeGreaterThan(books.length / 3);
});

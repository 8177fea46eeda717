/** Random books drawn from the TypeScript type `Book` itself, so that they have every field, whoever adds one. */
import path from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { byTerm } from "../../src/rules/terms";
import { awkwardNames, awkwardText } from "./awkward-text";

const FILE = path.resolve(__dirname, "../../src/book/types.ts");
const program = ts.createProgram([FILE], {
  ...{ strict: true, types: [], lib: ["lib.es2015.d.ts"] },
  ...{ module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
});
const checker = program.getTypeChecker();

/** The book has this many agreements, and as many positions. */
const COUNT = 2;
const figure = fc.oneof(fc.integer({ min: 1, max: 1e6 }), fc.double({ min: 1e-9, max: 1e15, noNaN: true }));
const date = fc
  .date({ min: new Date("1850-01-01"), max: new Date("9999-12-31"), noInvalidDate: true })
  .map((day) => day.toISOString().slice(0, 10));

/** What a type cannot say, by the field's name. */
function primitiveOf(isNumber, name) {
  if (isNumber)
    return /^(agreement|position)$/.test(name)
      ? fc.nat(COUNT - 1)
      : /^(minRating|ratings?)$/.test(name)
        ? fc.nat(21)
        : figure;
  if (/date$|^(maturity|instructed|holidays)$/i.test(name)) return date;
  return name === "currency" ? fc.constantFrom("USD", "EUR") : awkwardText;
}

const WHOLE = {
  fx: fc.record({ USD: figure, EUR: figure }),
  weights: fc.record(byTerm(() => figure)),
  place: awkwardText.chain((sheet) => fc.constantFrom({ table: sheet }, { table: sheet, sheet, cell: "AB12" })),
  // The Audit sheet lists it instead.
  attribution: fc.constant([]),
  // Scenarios bind no allocation, and are not stored.
  stress: fc.constant(undefined),
  // Every position has the same keys.
  groups: fc.record({
    Sector: awkwardText,
    SECTOR: awkwardText,
    Issuer: awkwardText,
    [` \x1b${"Long ".repeat(60)}`]: awkwardText,
  }),
};

function arbitraryOf(type, name) {
  if (name in WHOLE) return WHOLE[name];
  if (type.isUnion()) return fc.oneof(...type.types.map((member) => arbitraryOf(member, name)));
  if (type.isLiteral()) return fc.constant(type.value);
  if (type.flags & ts.TypeFlags.BooleanLiteral) return fc.constant(checker.typeToString(type) === "true");
  if (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined))
    return fc.constant(type.flags & ts.TypeFlags.Null ? null : undefined);
  if (type.flags & (ts.TypeFlags.Number | ts.TypeFlags.String))
    return primitiveOf(type.flags & ts.TypeFlags.Number, name);
  if (checker.isArrayType(type)) {
    const minLength = /^(agreements|positions)$/.test(name) ? COUNT : 1;
    return fc.array(arbitraryOf(checker.getTypeArguments(type)[0], name), { minLength, maxLength: COUNT });
  }
  const fields = checker
    .getPropertiesOfType(type)
    .map((field) => [field.name, arbitraryOf(checker.getTypeOfSymbol(field), field.name)]);
  if (!fields.length) throw new Error(`Say in WHOLE how to draw the field "${name}".`);
  // A record of nothing but defaults is left out of a book.
  return fc
    .record(Object.fromEntries(fields))
    .filter((record) => Object.values(record).some((value) => value !== undefined));
}

const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(FILE)));
const bookType = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === "Book"));

export const anyBook = fc.tuple(arbitraryOf(bookType, "book"), awkwardNames(COUNT)).map(([book, names]) => ({
  ...book,
  agreements: book.agreements.map((agreement, g) => ({ ...agreement, name: names[g] })),
  positions: book.positions.map((position, p) => ({ ...position, assetId: names[p] })),
}));

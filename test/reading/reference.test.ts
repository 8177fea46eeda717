import { readFileSync, writeFileSync } from "node:fs";
import { SETTING_ROWS } from "../../src/reading/columns/settings";
import { TABLES } from "../../src/reading/columns/tables";
import { headerKey, matchHeader } from "../../src/tables/finding/headers";

const code = (names) => names.map((name) => `\`${name}\``).join(", ");

function tableOf(heading, columns) {
  const rows = Object.values(columns).map(
    ({ name, type, required, expected, default: byDefault = "", help, synonyms = [] }) => {
      const cells = [required || expected ? `**${name}**` : name, type.label, byDefault, help, synonyms.join(", ")];
      return `| ${cells.join(" | ").replaceAll("<", "&lt;")} |`;
    },
  );
  return [`| ${heading} | Holds | Default | Meaning | Also called |`, "|---|---|---|---|---|", ...rows].join("\n");
}

function sectionOf({ name, help, synonyms, optional, columns }) {
  const isRepeat = TABLES.find((table) => table.columns === columns).name !== name;
  const parts = [`### ${name}`, `${optional ? "Optional. " : ""}${help} Also called ${code(synonyms)}.`];
  if (!isRepeat) parts.push(tableOf("Column", columns));
  if (name === "Settings") parts.push(tableOf("Setting", SETTING_ROWS));
  return parts.join("\n\n");
}

it("docs/sheets.md lists the columns as they are declared (UPDATE_DOCS=1 rewrites it)", () => {
  const [page, mark] = [
    "docs/sheets.md",
    "<!-- Generated from the declared columns by test/reading/reference.test.ts. -->",
  ];
  const prose = readFileSync(page, "utf8").split(mark)[0];
  const expected = `${prose}${mark}\n\n${TABLES.map(sectionOf).join("\n\n")}\n`;
  if (process.env.UPDATE_DOCS) writeFileSync(page, expected);
  expect(readFileSync(page, "utf8").replaceAll("\r", "")).toBe(expected.replaceAll("\r", ""));
});

it.each([...TABLES, { name: "the settings", columns: SETTING_ROWS }])(
  "no name means two things in $name",
  ({ columns }) => {
    for (const [key, { name, synonyms = [] }] of Object.entries(columns)) {
      const names = [name, ...synonyms];
      expect(names.map((said) => [said, matchHeader(columns, said).key])).toEqual(names.map((said) => [said, key]));
      expect(new Set(names.map(headerKey)).size).toBe(names.length);
    }
  },
);

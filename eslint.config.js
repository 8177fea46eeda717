const js = require("@eslint/js");
const reactHooks = require("eslint-plugin-react-hooks");
const globals = require("globals");
const typescript = require("typescript-eslint");

// Data flows one way: a layer imports only from those before it.
const layers =
  "quantum tables margin book rules reading cdm model master qaoa search analysis day report audit formulas hosts".split(
    " ",
  );

const importDirection = layers.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...layers.slice(index + 1), "taskpane", "functions"].join("|")})/`,
            message: `${layer}/ may import only from the layers before it.`,
          },
          { regex: "^node:", message: "Only hosts/ touches a disk or a thread." },
        ],
      },
    ],
    "no-restricted-globals": ["error", "Office", "Excel", "document", "window", "process"],
  },
}));

module.exports = typescript.config(
  { ignores: ["dist/", "release/"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["{src,functions,taskpane}/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["taskpane/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  ...importDirection,
  // Released audit formats must mean the same for good, so they share no code with the rest.
  {
    files: ["src/audit/{container,format-1}/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^\\.\\./(?!container/|\\.\\./tables/(layout|problem|workbook)$)",
              message: "A released audit format is frozen.",
            },
            {
              regex: "^\\.\\./\\.\\./tables/",
              allowTypeImports: true,
              message: "A released audit format takes only types from tables/.",
            },
          ],
        },
      ],
    },
  },
);

export * from "../rules/terms";

export * from "../rules/check";

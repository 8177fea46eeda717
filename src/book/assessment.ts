export * from "../rules/assessment";

export { BREACHES, type BreachCode } from "../rules/rules";
export { HALF_CENT } from "./money";

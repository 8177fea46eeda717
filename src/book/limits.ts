export { describeLimit } from "../rules/limits";

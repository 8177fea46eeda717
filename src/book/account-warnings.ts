export { bookProblems as accountWarnings } from "../rules/problems";

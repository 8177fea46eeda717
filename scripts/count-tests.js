// Adds up Jest's JSON reports. A test file that could not even load counts as one failure.
const { readFileSync } = require("node:fs");

const reports = process.argv.slice(2).map((file) => JSON.parse(readFileSync(file, "utf8")));
const total = (field) => reports.reduce((sum, report) => sum + report[field], 0);

console.log(
  `${total("numPassedTests")} passed, ${total("numFailedTests") + total("numRuntimeErrorTestSuites")} failed`,
);

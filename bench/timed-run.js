// One run of the built library in a process of its own, so that time counts from start-up and memory is the run's alone.
const path = require("node:path");

async function main([dist, book, options]) {
  const { optimize, readBook } = require(path.join(dist, "node"));
  const costs = [];
  const onProgress = ({ cost, lowerBound }) =>
    cost !== null && costs.push({ seconds: process.uptime(), cost, lowerBound });
  const { status, objective, gap, tickets } = await optimize(await readBook(book), {
    ...JSON.parse(options),
    onProgress,
  });
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(
    JSON.stringify({ status, cost: objective.total, gap, tickets, costs, seconds: process.uptime(), megabytes }),
  );
}

main(process.argv.slice(2));

// Reads a book, or writes its result, with a built library in a process of its own. The first argument is its folder.
const { Worker } = require("node:worker_threads");

const cpuSeconds = ({ user, system }) => (user + system) / 1e6;

async function read({ readBook }, book) {
  const start = process.cpuUsage();
  const refusal = await readBook(book).then(
    () => null,
    (error) => error.message,
  );
  return { seconds: cpuSeconds(process.cpuUsage(start)), refusal };
}

/** Writing never yields, so another thread watches the memory. The process's own peak may be the search's. */
async function write({ optimize, readBook }, book) {
  const result = await optimize(await readBook(book), { timeLimit: 3, gap: 0.5, frontierPoints: 0, workers: 1 });
  const peak = new Float64Array(new SharedArrayBuffer(8));
  const watch = `const { workerData: peak, parentPort } = require("node:worker_threads");
    setInterval(() => (peak[0] = Math.max(peak[0], process.memoryUsage.rss())), 2);
    parentPort.postMessage("watching");`;
  const watcher = new Worker(watch, { eval: true, workerData: peak });
  await new Promise((resolve) => watcher.once("message", resolve));
  // The search's threads give their memory back as they end, which must not count in writing's favour.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  globalThis.gc();
  const before = (peak[0] = process.memoryUsage.rss());
  await result.toXlsx();
  await watcher.terminate();
  return { megabytes: (peak[0] - before) / 2 ** 20 };
}

const [library, job, book] = process.argv.slice(2);
({ read, write })[job](require(library), book).then((measured) => console.log(JSON.stringify(measured)));

import { type Endpoint, wrap } from "comlink";
import type { SolverWorker } from "../../search/workers/solvers";

/** A solver on a thread of its own. `died` rejects when the worker does, which comlink alone would wait on for ever. */
export function remoteWorker(endpoint: Endpoint, died: Promise<never>, close: () => void): SolverWorker {
  const remote = wrap<SolverWorker>(endpoint);
  died.catch(() => {});
  return {
    open: (book) => Promise.race([died, remote.open(book)]),
    run: (task) => Promise.race([died, remote.run(task)]),
    close,
  };
}

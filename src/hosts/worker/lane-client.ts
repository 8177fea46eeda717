import { type Endpoint, wrap } from "comlink";
import type { Lane } from "../../search/lanes/solvers";

/** A lane in a worker. `died` rejects when the worker does, which comlink alone would wait on for ever. */
export function remoteLane(endpoint: Endpoint, died: Promise<never>, close: () => void): Lane {
  const remote = wrap<Lane>(endpoint);
  died.catch(() => {});
  return {
    open: (book) => Promise.race([died, remote.open(book)]),
    run: (task) => Promise.race([died, remote.run(task)]),
    close,
  };
}

import type { Highs } from "highs";
import type { Book } from "../../book/types";
import type { Task, TaskResult } from "./tasks";

/** A thread with its own HiGHS, which works on one task at a time. */
export interface SolverWorker {
  open(book: Book): Promise<void>;
  /** May be called before `open` has ended. Rejects where HiGHS aborts or the thread dies. */
  run(task: Task): Promise<TaskResult>;
  close(): void;
}

/** What a host gives the search to work with. Without `startWorker`, all of it runs on the caller's thread. */
export interface Solvers {
  loadHighs(): Promise<Highs>;
  readonly startWorker?: () => SolverWorker;
  readonly cores: number;
  /** Told where a run finds that one of its own bounds was false. The run itself only warns, and tests throw. */
  readonly onDefect?: (message: string) => void;
}

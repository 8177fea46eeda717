import type { Book } from "../../book/types";
import { localWorker } from "./local-worker";
import type { SolverWorker, Solvers } from "./solvers";
import type { InputOf, Job, OutputOf, Task, Variant } from "./tasks";

/** Ends a run from wherever it is waiting. */
export class Halt extends Error {
  constructor(
    readonly reason: "time" | "cancel" | "failure",
    message = "",
  ) {
    super(message);
  }
}

interface Waiting {
  readonly task: Task;
  readonly sharesTime: boolean;
  readonly resolve: (output: never) => void;
}

/** A thread is dear to start and would slow the first answer. So all workers but one wait this long, unless there is work for them. */
const LATE_START_MS = 1500;

/** Hands tasks to workers as they come free. Callers take results in the order they asked, so the number of workers changes nothing. */
export class WorkerPool {
  /** Some task was cut short by its deadline, so the run no longer follows from its seed alone. */
  hurried = false;

  private readonly size: number;
  private readonly workers: SolverWorker[] = [];
  private readonly idle: SolverWorker[] = [];
  private readonly queue: Waiting[] = [];
  private readonly halted: Promise<never>;
  private readonly lateStart: ReturnType<typeof setTimeout>;
  private reject: (halt: Halt) => void = () => {};
  private closed = false;

  constructor(
    private readonly solvers: Solvers,
    size: number,
    private readonly book: Book,
  ) {
    this.halted = new Promise((_, reject) => (this.reject = reject));
    this.halted.catch(() => {});
    this.size = solvers.startWorker ? size : 1;
    this.idle.push(this.startWorker());
    this.lateStart = setTimeout(() => {
      this.attempt(() => {
        while (this.workers.length < this.size) this.idle.unshift(this.startWorker());
      });
    }, LATE_START_MS);
  }

  /** With `sharesTime`, the task leaves its fair part of the time to those queued behind it. */
  run<J extends Job>(
    job: J,
    input: InputOf<J>,
    variant: Variant,
    deadline: number,
    sharesTime = false,
  ): Promise<OutputOf<J>> {
    const output = new Promise<OutputOf<J>>((resolve) => {
      this.queue.push({ task: { job, input, variant, deadline }, sharesTime, resolve });
    });
    queueMicrotask(() => this.attempt(() => this.dispatch()));
    const raced = Promise.race([this.halted, output]);
    // A halt rejects every task at once, and the caller is waiting on only one.
    raced.catch(() => {});
    return raced;
  }

  halt(halt: Halt): void {
    if (this.closed) return;
    this.closed = true;
    clearTimeout(this.lateStart);
    this.reject(halt);
    for (const worker of this.workers) worker.close();
  }

  private readonly fail = (error: unknown): void =>
    this.halt(new Halt("failure", error instanceof Error ? error.message : String(error)));

  /** A host may refuse to start another thread. */
  private attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.fail(error);
    }
  }

  private startWorker(): SolverWorker {
    const worker = this.solvers.startWorker?.() ?? localWorker(() => this.solvers.loadHighs());
    this.workers.push(worker);
    worker.open(this.book).catch(this.fail);
    return worker;
  }

  private release(worker: SolverWorker): void {
    this.idle.push(worker);
    this.dispatch();
  }

  private dispatch(): void {
    while (!this.closed && this.queue.length > 0 && (this.idle.length > 0 || this.workers.length < this.size)) {
      const turns = Math.ceil(this.queue.length / this.size);
      const { task, sharesTime, resolve } = this.queue.shift()!;
      const worker = this.idle.pop() ?? this.startWorker();
      const deadline = sharesTime ? Date.now() + (task.deadline - Date.now()) / turns : task.deadline;
      worker
        .run({ ...task, deadline })
        .then((output) => {
          if (Date.now() >= deadline || (typeof output === "object" && output && "hurried" in output && output.hurried))
            this.hurried = true;
          resolve(output as never);
          this.release(worker);
        })
        .catch(this.fail);
    }
  }
}

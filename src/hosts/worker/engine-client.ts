import { proxy, type Remote, wrap } from "comlink";
import type { Book } from "../../book/types";
import type { RunOptions } from "../../search/options";
import type { Progress, RunHooks, RunResult } from "../../search/result";
import type { Engine } from "./engine";

/** Milliseconds that a stopped job has to hand over what it has, before its worker is ended. */
export const GRACE = {
  nothingToKeep: 0,
  /** A run has already sent the best that it certified. */
  run: 4_000,
  /** A study or a replay gives its finished part only when it returns. */
  finishedPart: 30_000,
} as const;

/** The worker ended without an answer. */
class EngineLost extends Error {
  override readonly name = "EngineLost";
}

interface EngineThread {
  readonly engine: Remote<Engine>;
  /** Rejects when the worker fails to load, crashes or is ended. */
  readonly lost: Promise<never>;
  readonly end: () => void;
}

function startThread(): EngineThread {
  const worker = new Worker(new URL("./engine-thread.ts", import.meta.url), { name: "crho-engine" });
  const engine = wrap<Engine>(worker);
  let end!: () => void;
  const lost = new Promise<never>((_, reject) => {
    end = () => {
      worker.terminate();
      reject(new EngineLost("The background worker stopped unexpectedly. Your sheets are unchanged; try again."));
    };
  });
  lost.catch(() => undefined);
  worker.addEventListener("error", end);
  // A worker that is killed raises no event, but the lock that it holds falls free.
  void engine.holdLock().then((name) => void (name && navigator.locks.request(name, end)), end);
  return { engine, lost, end };
}

/** The worker fetches its parts as it needs them, and what it says when one does not come is no use to a user. */
function explain(error: unknown): never {
  if (!(error instanceof Error) || !/importScripts|fetching of the wasm|NetworkError/.test(error.message)) throw error;
  throw new Error("A part of CRHO could not be loaded. Check the connection and try again, or reopen CRHO.");
}

let shared: EngineThread | null = null;

/** For short work, such as reading and laying out. One worker serves it all, and is replaced if it dies. */
export async function askEngine<T>(ask: (engine: Remote<Engine>) => Promise<T>): Promise<T> {
  if (!shared) {
    shared = startThread();
    shared.lost.catch(() => (shared = null));
  }
  return Promise.race([ask(shared.engine), shared.lost]).catch(explain);
}

let spare: EngineThread | null = null;

/** Starts the next job's worker ahead of time, where the user is likely to want a search and to wait for it. */
export function prepareJob(): void {
  if (spare) return;
  const thread = (spare = startThread());
  thread.lost.catch(() => spare === thread && (spare = null));
  // The job then starts a worker of its own, and reports what is wrong.
  thread.engine.prepare().catch(() => spare === thread && thread.end());
}

/** For a search. It gets a worker of its own, so that it can be ended by force and its memory is given back. */
export async function runJob<T>(
  job: (engine: Remote<Engine>) => Promise<T>,
  signal: AbortSignal,
  grace: number = GRACE.nothingToKeep,
): Promise<T> {
  signal.throwIfAborted();
  const { engine, lost, end } = spare ?? startThread();
  spare = null;
  let deadline: ReturnType<typeof setTimeout> | undefined;
  const stop = (): void => {
    void engine.stop();
    deadline = setTimeout(end, grace);
  };
  signal.addEventListener("abort", stop);
  try {
    return await Promise.race([job(engine), lost]);
  } catch (error) {
    if (error instanceof EngineLost) signal.throwIfAborted();
    return explain(error);
  } finally {
    signal.removeEventListener("abort", stop);
    clearTimeout(deadline);
    end();
  }
}

/** Optimises in a worker. Should that die, or not answer a stop, the last result that it sent stands. */
export async function optimizeInWorker(
  book: Book,
  options: Partial<RunOptions>,
  { start, onProgress, onSnapshot, signal }: RunHooks & { readonly signal: AbortSignal },
): Promise<RunResult> {
  const kept: { result?: RunResult; progress?: Progress; over?: true } = {};
  // Only a cost whose plan has reached this thread is shown, so that what the user has seen cannot be lost.
  const hear = (news: typeof kept): void => {
    const { result, progress, over } = Object.assign(kept, news);
    const cost = result?.status === "certified" ? result.best.assessment.cost.total : null;
    if (progress && !over) onProgress?.({ ...progress, cost });
    if (news.result && !over) onSnapshot?.(news.result);
  };
  const hooks = [
    proxy((progress: Progress) => hear({ progress })),
    proxy((result: RunResult) => hear({ result })),
  ] as const;
  try {
    return await runJob((engine) => engine.optimize(book, options, start, ...hooks), signal, GRACE.run);
  } catch (error) {
    if (!kept.result) throw error;
    if (signal.aborted) return { ...kept.result, stoppedBy: "cancel" };
    const warning = "The background worker stopped unexpectedly. This is the best result found until then.";
    return { ...kept.result, stoppedBy: "failure", warnings: [warning, ...kept.result.warnings] };
  } finally {
    // The hooks have channels of their own, so a last message can arrive after the result.
    kept.over = true;
  }
}

/**
 * Excel recalculates a function only when its arguments change, and the book is no argument. So a formula on the book
 * streams: it stays open, and is sent a new value whenever an edit changes its answer.
 */
import { subscribeToWorkbook, type WorkbookState } from "../src/hosts/excel/live-workbook";
import type { Spill } from "../src/formulas/arguments";
import type { Answer, Call, FormulaName } from "../src/formulas/evaluator";
import { type Calculator, createCalculator } from "./calculator";

type Invocation = CustomFunctions.StreamingInvocation<unknown[][]>;
type Follow = (name: FormulaName, values: readonly unknown[], invocation: Invocation) => void;

/** All the cells that hold the same formula. */
interface Stream {
  readonly call: Call;
  readonly cells: Set<Invocation>;
  last?: { readonly answer: Answer; readonly text: string };
}

// Few enough that handing their answers to office.js is a short task.
const CALLS_A_ROUND = 2000;
const BYTES_A_SECOND = 600_000;
const LONGEST_MESSAGE = 255;

function resultOf(answer: Answer): Spill | CustomFunctions.Error {
  if ("spill" in answer) return answer.spill;
  const { code, message } = answer;
  const shown = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE - 1)}…` : message;
  return new CustomFunctions.Error(code as CustomFunctions.ErrorCode, shown);
}

const unavailable = (error: unknown): Answer => ({ code: "#N/A", message: (error as Error).message });

/** Returns the bytes sent. Only a change is: each result makes Excel calculate, which makes us read the sheet again. */
function send(stream: Stream, answer: Answer): number {
  const text = JSON.stringify(answer);
  if (text === stream.last?.text) return 0;
  stream.last = { answer, text };
  for (const cell of stream.cells) cell.setResult(resultOf(answer));
  return text.length * stream.cells.size;
}

/** office.js sends all waiting results as one request, and over the payload limit it loses every one of them. */
async function sendInTurn(round: readonly Stream[], answers: readonly Answer[]): Promise<void> {
  let bytes = 0;
  for (const [index, stream] of round.entries()) {
    bytes += send(stream, answers[index]);
    if (bytes < BYTES_A_SECOND) continue;
    await new Promise((resolve) => setTimeout(resolve, (1000 * bytes) / BYTES_A_SECOND));
    bytes = 0;
  }
}

function follower(calculator: Calculator): Follow {
  const streams = new Map<string, Stream>();
  const due = new Set<Stream>();
  let state: WorkbookState | undefined;
  let [subscribed, working, unread, failed] = [false, false, false, false];

  async function answerSome(current: WorkbookState): Promise<void> {
    if ("error" in current) throw current.error;
    if ((await calculator.load(current.workbook)) || failed) streams.forEach((stream) => due.add(stream));
    failed = false;
    const round = [...due].slice(0, CALLS_A_ROUND);
    round.forEach((stream) => due.delete(stream));
    await sendInTurn(round, await calculator.answer(round.map(({ call }) => call)));
  }

  async function work(): Promise<void> {
    if (working) return;
    working = true;
    while (state && streams.size && (unread || due.size)) {
      unread = false;
      await answerSome(state).catch((error) => {
        failed = true;
        due.clear();
        streams.forEach((stream) => send(stream, unavailable(error)));
      });
    }
    working = false;
  }

  function onWorkbook(next: WorkbookState): void {
    [state, unread] = [next, true];
    void work();
  }

  return (name, values, invocation) => {
    if (!subscribed) subscribeToWorkbook(onWorkbook);
    subscribed = true;
    const key = JSON.stringify([name, values]);
    const stream = streams.get(key) ?? { call: { name, values }, cells: new Set<Invocation>() };
    streams.set(key, stream);
    stream.cells.add(invocation);
    invocation.onCanceled = () => {
      stream.cells.delete(invocation);
      if (stream.cells.size) return;
      streams.delete(key);
      due.delete(stream);
    };
    if (stream.last && !failed) return invocation.setResult(resultOf(stream.last.answer));
    stream.last = undefined;
    due.add(stream);
    void work();
  };
}

const quick = createCalculator();

export const follow = follower(quick);

/** For formulas that search. They have a worker of their own, so that the others never wait for them. */
export const followSlowly = follower(createCalculator());

/** For a formula that depends on its arguments alone. */
export async function calculate(name: FormulaName, values: readonly unknown[]): Promise<Spill> {
  const [answer] = await quick.answer([{ name, values }]).catch((error) => [unavailable(error)]);
  const result = resultOf(answer);
  if (result instanceof CustomFunctions.Error) throw result;
  return result;
}

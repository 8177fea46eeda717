import type { Stored } from "./grid";

/** An entry of the build's functions.json. */
export interface FunctionMetadata {
  id: string;
  parameters: { optional?: boolean; dimensionality?: string }[];
  options?: { stream?: boolean };
}

/** What a formula's cell shows: one value, a spilled table, or an error with its message. */
export type Shown = string | number | boolean | Stored[][] | { error: string; message: string };

/** A formula that stays in its cell. */
export interface LiveFormula {
  /** Everything it has shown, oldest first. */
  readonly history: Shown[];
  /** Its first result, then at each call the one after. */
  next(): Promise<Shown>;
  /** As deleting it does. */
  remove(): void;
}

const [FUNCTIONS, INVOKE, CANCEL] = [1, 1000, 1001];
const STREAMING = 2;

function shownOf([, succeeded, value, errorCode]: [number, boolean, unknown, number?]): Shown {
  if (!succeeded)
    return { error: errorCode === 1 ? "#N/A" : errorCode === 6 ? "#NUM!" : "#VALUE!", message: String(value) };
  if (Array.isArray(value)) {
    if (!value[0]?.length || value.some((row) => row.length !== value[0].length))
      return { error: "#CALC!", message: "" };
    // A null in a spill shows as 0.
    const cells = value.map((row: Stored[]) => row.map((cell) => cell ?? 0));
    return cells.length === 1 && cells[0].length === 1 ? (cells[0][0] as Shown) : cells;
  }
  const { code, message = "" } = Object(value);
  return code ? { error: code, message } : (value as Shown);
}

/** Excel's side of custom functions: it sends calls, and takes the results that office.js sends back. */
export function formulaEngine(metadata: FunctionMetadata[], deliver: (entry: unknown[]) => void) {
  const cells = new Map<number, (shown: Shown) => void>();
  let start: () => void;
  const ready = new Promise<void>((resolve) => (start = resolve));
  const send = (type: number, message: unknown) =>
    void ready.then(() => deliver([FUNCTIONS, type, "", JSON.stringify(message)]));
  let calls = 0;

  function watch(name: string, given: unknown[], onResult?: (shown: Shown) => void): LiveFormula {
    const declared = metadata.find(({ id }) => id === name);
    if (!declared) throw new Error(`#NAME?: functions.json has no ${name}.`);
    const { parameters, options } = declared;
    if (given.length > parameters.length || parameters.some((p, i) => !p.optional && i >= given.length)) {
      throw new Error(`Excel would not let ${name} be entered with ${given.length} arguments.`);
    }
    const values = parameters.map(({ dimensionality }, i) => {
      const value = given[i] ?? null;
      return dimensionality === "matrix" && value !== null && !Array.isArray(value) ? [[value]] : value;
    });
    const id = ++calls;
    const history: Shown[] = [];
    let [taken, wake] = [0, () => {}];
    cells.set(id, (shown) => {
      history.push(shown);
      onResult?.(shown);
      wake();
    });
    send(INVOKE, [id, name, values, "Sheet1!A1", options?.stream ? STREAMING : 0]);
    return {
      history,
      async next() {
        while (history.length <= taken) await new Promise<void>((resolve) => (wake = resolve));
        return history[taken++];
      },
      remove: () => send(CANCEL, { invocationId: id }),
    };
  }

  const service = {
    _SetOsfControlContainerReadyForCustomFunctions: () => start(),
    SetInvocationArrayResults: (results: Parameters<typeof shownOf>[0][]) =>
      results.forEach((result) => cells.get(result[0])?.(shownOf(result))),
  };
  return { watch, service };
}

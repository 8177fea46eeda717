import type { Field } from "./field";

/** In the order in which notes are shown. `Check`: the sheets rest on something that only the user can confirm. */
export const STATUSES = ["Check", "Left out", "Taken"] as const;
export type Status = (typeof STATUSES)[number];

export interface Note {
  readonly file: string;
  readonly status: Status;
  readonly term: string;
  readonly text: string;
}

export type Topic = "party" | "marginPercentage" | "schedule" | "ratedByAll" | "plainAssets" | "anyMeansAll";

export interface Question {
  readonly file: string;
  readonly topic: Topic;
  readonly text: string;
  readonly options: readonly { readonly value: string; readonly label: string }[];
  /** The option in force. Null: the import cannot go on without one. */
  readonly answer: string | null;
}

/** The value of an option for each topic. `party` may also be a party's name or LEI. */
export type Answers = Readonly<Partial<Record<Topic, string>>>;

const NOTHING = /^(?:|n\/?a|none|nil|none specified|not (?:applicable|specified|defined)|standard)\.?$/i;

/** The wording of a clause, unless it only says that there is none. */
export function wordingOf(field: Field): string | null {
  const wording = field.exists ? field.quote() : "";
  return NOTHING.test(wording) ? null : wording;
}

/** Collects the notes and questions of one file. */
export class FileNotes {
  readonly notes: Note[] = [];
  readonly questions: Question[] = [];

  constructor(
    readonly file: string,
    readonly answers: Answers,
  ) {}

  add(status: Status, term: string, text: string): void {
    this.notes.push({ file: this.file, status, term, text });
  }

  /** Gives the user's answer, or else `fallback`. */
  ask(topic: Topic, text: string, labels: Readonly<Record<string, string>>, fallback: string | null): string | null {
    const given = this.answers[topic];
    const answer = given !== undefined && Object.hasOwn(labels, given) ? given : fallback;
    const options = Object.entries(labels).map(([value, label]) => ({ value, label }));
    this.questions.push({ file: this.file, topic, text, options, answer });
    return answer;
  }

  /** A question to which No is assumed. */
  confirm(topic: Topic, text: string, ifNo: string, ifYes: string): boolean {
    return this.ask(topic, text, { no: `No: ${ifNo}`, yes: `Yes: ${ifYes}` }, "no") === "yes";
  }
}

import { wordKey } from "../tables/values/text-types";

type JsonObject = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is JsonObject => typeof value === "object" && value !== null;
const isEmpty = (value: unknown): boolean => value === null || (Array.isArray(value) && value.length === 0);
const keysOf = (value: JsonObject): string[] =>
  Object.keys(value).filter((key) => key !== "meta" && !key.startsWith("@") && !isEmpty(value[key]));

const LONGEST_QUOTE = 300;

/** "eligibleCreditSupport" and "EVENT_OF_DEFAULT" as plain words. */
export const inWords = (name: string): string =>
  name
    .replace(/([a-z])(?=[A-Z])/g, "$1 ")
    .replace(/_/g, " ")
    .toLowerCase();

export const shortened = (text: string, most = LONGEST_QUOTE): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

/**
 * A place in a CDM document. It remembers what has been read, so that whatever was not can be reported.
 *
 * The CDM has two JSON forms, and both read alike here. One writes `{"AssetType": {…}}`, `{"value": "USD"}` and
 * `PARTY_1`, where the other writes `{"@type": "….AssetType", …}`, `{"@data": "USD"}` and `Party1`.
 */
export class Field {
  /** Which of the model's alternatives this is, such as `AssetType`, where the file says. */
  readonly type: string = "";
  private readonly value: unknown;
  private readonly visited = new Map<string, Field>();
  private read = false;

  constructor(
    json: unknown,
    /** The names of the fields that lead here. */
    readonly path: readonly string[] = [],
  ) {
    let value = isEmpty(json) ? undefined : json;
    while (isObject(value) && !Array.isArray(value)) {
      if (typeof value["@type"] === "string") this.type ||= value["@type"].replace(/.*\./, "");
      const keys = "@data" in value ? ["@data"] : keysOf(value);
      if (keys.length !== 1 || !/^(?:value$|@data$|[A-Z])/.test(keys[0])) break;
      if (/^[A-Z]/.test(keys[0])) this.type ||= keys[0];
      value = value[keys[0]] ?? undefined;
    }
    this.value = value;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get(key: string): Field {
    if (!this.visited.has(key)) {
      const json = isObject(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
      this.visited.set(key, new Field(json, Array.isArray(this.value) ? this.path : [...this.path, key]));
    }
    return this.visited.get(key)!;
  }

  /** The first of these fields that is there. Releases of the model have renamed some. */
  either(...keys: string[]): Field {
    return keys.map((key) => this.get(key)).find(({ exists }) => exists) ?? this.get(keys[0]);
  }

  /** A single item counts as a list of one. */
  list(): Field[] {
    return Array.isArray(this.value) ? this.children() : this.exists ? [this] : [];
  }

  children(): Field[] {
    return isObject(this.value) ? keysOf(this.value).map((key) => this.get(key)) : [];
  }

  text(): string | undefined {
    return this.taken(typeof this.value === "string" ? this.value.replace(/[\s\p{Cc}]+/gu, " ").trim() : undefined);
  }

  /** One of the model's fixed words, in lower case and without punctuation. Blank where there is none. */
  word(): string {
    return wordKey(this.text() ?? "");
  }

  /** What the word means, if it is among `meanings`. Any other word stays unread. */
  oneOf<T>(meanings: Readonly<Record<string, T>>): T | undefined {
    const word = typeof this.value === "string" ? wordKey(this.value) : "";
    return this.taken(Object.hasOwn(meanings, word) ? meanings[word] : undefined);
  }

  /** No figure of an agreement is negative, so one that is stays unread. */
  number(): number | undefined {
    const figure = typeof this.value === "string" && /^\d+(?:\.\d+)?$/.test(this.value) ? +this.value : this.value;
    return this.taken(typeof figure === "number" && figure >= 0 && figure < 1e15 ? figure : undefined);
  }

  flag(): boolean | undefined {
    return typeof this.value === "boolean" ? this.taken(this.value) : this.oneOf({ true: true, false: false });
  }

  currency(): string | undefined {
    return this.taken(typeof this.value === "string" && /^[A-Z]{3}$/.test(this.value) ? this.value : undefined);
  }

  /** Counts all of it as read. */
  skip(): void {
    this.read = true;
  }

  /** The outermost parts that nothing has read. */
  unread(): Field[] {
    if (this.read || !this.exists) return [];
    const opened = [...this.visited.values()].some(({ exists }) => exists);
    return opened ? this.children().flatMap((child) => child.unread()) : [this];
  }

  /** The start of its content, for a note. That counts as reading it. */
  quote(): string {
    const words = (value: unknown): string => {
      if (!isObject(value)) return String(value).replace(/[\s\p{Cc}]+/gu, " ");
      if ("@data" in value) return words(value["@data"]);
      const label = (key: string): string => (Array.isArray(value) || key === "value" ? "" : `${inWords(key)} `);
      return keysOf(value)
        .slice(0, 20)
        .map((key) => label(key) + words(value[key]))
        .join(", ");
    };
    this.skip();
    return shortened(words(this.value).trim());
  }

  private taken<T>(value: T | undefined): T | undefined {
    if (value !== undefined) this.read = true;
    return value;
  }
}

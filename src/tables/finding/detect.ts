import { type Located, locate } from "./header-row";
import { nameKey } from "../names";
import type { ProblemLog } from "../problem-log";
import { placeIn, type Source } from "./sources";
import type { TableMapping, TableSpec } from "../spec";
import { wordKey } from "../values/text-types";
import { listOf } from "../wording";

export interface Detected {
  readonly located: Located;
  readonly foundBy: "name" | "columns" | "mapping";
}

export interface Detection {
  /** By table name: its source, and then any that add rows to it. */
  readonly found: ReadonlyMap<string, readonly Detected[]>;
  /** Tables that could not be settled. That has been reported. */
  readonly doubtful: ReadonlySet<string>;
}

/** How well a name says what a source is. */
export const NAMING = { ours: 3, synonym: 2, contains: 1, none: 0 } as const;

export function namingOf({ name, synonyms }: TableSpec, { labels }: Pick<Source, "labels">): number {
  const words = (text: string): string =>
    ` ${text
      .replace(/([a-z])(?=[A-Z\d])/g, "$1 ")
      .toLowerCase()
      .replace(/[^\p{L}\d]+/gu, " ")
      .replace(/s\b/g, "")
      .trim()} `;
  const is = (said: string): boolean => labels.some((label) => wordKey(words(label)) === wordKey(words(said)));
  if (is(name)) return NAMING.ours;
  if (synonyms.some(is)) return NAMING.synonym;
  const contains = [name, ...synonyms].some((said) => labels.some((label) => words(label).includes(words(said))));
  return contains ? NAMING.contains : NAMING.none;
}

interface Candidate {
  readonly located: Located;
  readonly naming: number;
}

const merit = ({ located, naming }: Candidate): number =>
  (naming === NAMING.ours && located.matches.size > 1 ? 100 : 0) +
  (located.fits ? 10 : 0) +
  2 * naming +
  (located.source.hidden ? 0 : 1);

export function mappedSource(sources: readonly Source[], mapping: TableMapping | undefined): Source | undefined {
  const wanted = mapping?.source && nameKey(mapping.source);
  return sources.find(({ name }) => nameKey(name) === wanted) ?? sources.find(({ sheet }) => nameKey(sheet) === wanted);
}

/** The table where its mapping says that it is. Null where there is no such source, which is reported. */
export function locateMapped(
  spec: TableSpec,
  sources: readonly Source[],
  mapping: TableMapping,
  log: ProblemLog,
): Located | null {
  const source = mappedSource(sources, mapping);
  if (source) return locate(spec, source, mapping);
  log.error(
    { table: spec.name },
    `The mapping takes ${spec.name} from "${mapping.source}", which is missing or empty. Map the table again in the task pane.`,
  );
  return null;
}

/** Whether an import wrote this source, to add rows to that table. */
export const isImported = ({ name }: Pick<TableSpec, "name">, { labels }: Source): boolean =>
  labels.some((label) => wordKey(label).replace(/\d+$/, "") === wordKey(`${name} Imported`));

export const isAddOn = (spec: TableSpec, source: Source): boolean =>
  spec.addOns !== undefined &&
  (isImported(spec, source) ||
    source.labels.some((label) => spec.addOns!.some((name) => wordKey(name) === wordKey(label))));

/** Finds each table among the sources: where the mapping says, or else by its name, or else by its columns. */
export function detectTables(
  specs: readonly TableSpec[],
  sources: readonly Source[],
  mappings: Readonly<Record<string, TableMapping | undefined>>,
  log: ProblemLog,
): Detection {
  const found = new Map<string, Detected[]>();
  const doubtful = new Set<string>();
  const free = new Set(sources);
  const headerOf = ({ spec, source, headerRow }: Located): ReturnType<typeof placeIn> =>
    placeIn(spec.name, source, headerRow, 0);
  const take = (located: Located, foundBy: Detected["foundBy"]): void => {
    found.set(located.spec.name, [...(found.get(located.spec.name) ?? []), { located, foundBy }]);
    free.delete(located.source);
  };

  for (const spec of specs) {
    const mapping = mappings[spec.name];
    if (!mapping?.source) continue;
    const located = locateMapped(spec, sources, mapping, log);
    if (located) take(located, "mapping");
    else doubtful.add(spec.name);
  }

  const open = specs.filter(({ name }) => mappings[name]?.source === undefined);
  const namings = new Map(
    sources.map((source) => [source, new Map(specs.map((spec) => [spec, namingOf(spec, source)]))]),
  );
  const bestNaming = (source: Source): number => Math.max(...namings.get(source)!.values());
  const candidatesFor = (spec: TableSpec, among: (source: Source) => boolean): Candidate[] =>
    [...free].filter(among).map((source) => ({
      located: locate(spec, source, mappings[spec.name]),
      naming: namings.get(source)!.get(spec)!,
    }));

  const settle = (spec: TableSpec, candidates: readonly Candidate[], foundBy: Detected["foundBy"]): void => {
    const [best, ...others] = [...candidates].sort((a, b) => merit(b) - merit(a));
    if (!best) return;
    const rivals = others.filter((other) => merit(other) === merit(best));
    const [chosen] = found.get(spec.name) ?? [];
    if (!chosen && rivals.length > 0 && !spec.inParts) {
      const names = listOf([best, ...rivals].map(({ located }) => `"${located.source.name}"`));
      log.error(
        headerOf(best.located),
        `${names} could each be the ${spec.name} table. Name only the right one "${spec.name}", or choose it in the task pane.`,
      );
      doubtful.add(spec.name);
      for (const { located } of candidates) free.delete(located.source);
      return;
    }
    if (!chosen) take(best.located, foundBy);
    if (!chosen && foundBy === "columns") {
      const severity = spec.optional ? "warning" : "info";
      log[severity](
        headerOf(best.located),
        `"${best.located.source.name}" was read as ${spec.name}, because of its columns. If it is something else, say so in the task pane's mapping.`,
      );
    }
    for (const { located } of (chosen ? [best, ...others] : others).filter(({ located }) => located.fits)) {
      if (spec.inParts) take(located, foundBy);
      else {
        free.delete(located.source);
        log.warning(
          headerOf(located),
          `"${located.source.name}" also looks like ${spec.name}, but was not read: "${found.get(spec.name)![0].located.source.name}" was. Put all the rows in one table, or choose in the task pane.`,
        );
      }
    }
  };

  const addOns = specs.flatMap((spec) =>
    [...free].filter((source) => isAddOn(spec, source)).map((source) => locate(spec, source)),
  );
  for (const { source } of addOns) free.delete(source);

  for (const spec of open) {
    const named = candidatesFor(
      spec,
      (source) => bestNaming(source) > NAMING.none && namings.get(source)!.get(spec) === bestNaming(source),
    );
    // Our own name is trusted even where the columns are wrong, so that the user hears what is missing.
    const isTrusted = ({ located, naming }: Candidate): boolean =>
      located.fits ||
      (naming === NAMING.ours && (located.matches.size > 0 || located.headers.length > 1)) ||
      (naming === NAMING.synonym &&
        located.matches.size > 1 &&
        !specs.some((other) => locate(other, located.source).fits));
    settle(spec, named.filter(isTrusted), "name");
  }
  for (const spec of open.filter(({ name }) => !doubtful.has(name))) {
    const alike = candidatesFor(spec, (source) => !source.hidden).filter(({ located }) => located.fits);
    settle(spec, alike, "columns");
  }
  for (const located of addOns) if (located.fits && mappings[located.spec.name]?.source !== null) take(located, "name");

  const read = new Set([...found.values()].flat().map(({ located }) => located.source.sheet));
  const unread = [...free].filter(({ kind, sheet }) => kind === "table" || !read.has(sheet));
  for (const spec of open.filter(({ name }) => !found.has(name) && !doubtful.has(name))) {
    for (const { name, sheet } of unread.filter((source) => namings.get(source)!.get(spec)! > NAMING.none)) {
      log.warning(
        { table: spec.name, sheet },
        `"${name}" is named like ${spec.name} but lacks its columns, so it was not read. If it is that table, name it "${spec.name}" to see what is missing.`,
      );
    }
  }
  if (unread.length > 0) {
    log.info(
      { table: "Book" },
      `Not read as any table: ${listOf(
        unread.map(({ name }) => `"${name}"`),
        20,
      )}.`,
    );
  }
  return { found, doubtful };
}

import type { Located } from "./finding/header-row";
import { headerWords, LOOSE, type Match } from "./finding/headers";
import { placeIn } from "./finding/sources";
import type { ProblemLog } from "./problem-log";
import { readAs } from "./question";
import { cellText, isBlank, quoted } from "./values/cells";
import { listOf } from "./wording";

/** Of several headers for one column, those to read. Ours wins over a synonym, and a choice is never made silently. */
export function chooseHeaders(
  located: Located,
  key: string,
  data: readonly number[],
  log: ProblemLog,
): readonly Match[] {
  const { spec, source, headerRow } = located;
  const [column, candidates] = [spec.columns[key], located.matches.get(key)!];
  const [best, next] = candidates;
  const place = placeIn(spec.name, source, headerRow, best.index);
  if (best.rank >= LOOSE && column.several !== "all") {
    log.warning(
      place,
      `${quoted(best.label)} was read as ${column.name}, whatever its brackets say. If that is right, name it "${column.name}".`,
    );
  }
  if (!next) return candidates;
  const [all, rest] = [candidates, candidates.slice(1)].map((list) => listOf(list.map(({ label }) => quoted(label))));
  if (column.several === "all") {
    log.info(place, `${column.name} was read from ${all} together.`);
    return candidates;
  }
  const [preferred, rival] = candidates.filter(({ text }) => column.prefer?.test(headerWords(text)));
  if (preferred && !rival && candidates.length === 2) {
    log.info(place, `Of ${all}, ${column.name} was taken from ${quoted(preferred.label)} wherever that is filled.`);
    return [preferred, preferred === best ? next : best];
  }
  if (column.several === "first" && best.rank < next.rank) {
    log.info(place, `${column.name} was taken from ${quoted(best.label)}, and from ${rest} only where that is blank.`);
    return candidates;
  }
  const textsOf = (row: number): string[] =>
    candidates.map(({ index }) => source.rows[row][index]).flatMap((cell) => (isBlank(cell) ? [] : cellText(cell)));
  const differing = data.find((row) => new Set(textsOf(row)).size > 1);
  if (best.rank === 0 && next.rank > 0) {
    const severity = differing === undefined ? "info" : "warning";
    log[severity](
      place,
      `${column.name} was taken from ${quoted(best.label)}, not from ${rest}. To change that, map the column in the task pane.`,
    );
    return [best];
  }
  if (differing === undefined) {
    log.info(place, `${column.name} was taken from ${all}, which agree wherever both are filled.`);
    return candidates;
  }
  const row = source.origin.row + differing + 1;
  log.ask(place, {
    topic: "Header",
    column: column.name,
    content: best.text,
    text: `${all} could each be ${column.name}, and they differ in row ${row}. Which is it?`,
    choices: candidates.map(({ label, index }) =>
      readAs(column.name, label, `${quoted(source.rows[differing][index])} in row ${row}`, label),
    ),
  });
  return [best];
}

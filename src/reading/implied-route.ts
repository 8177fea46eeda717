import { byModel } from "../margin/crif";
import type { MarginFiles } from "../margin/margin-files";
import type { Route } from "../margin/requirement";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { readAs } from "../tables/question";
import type { Table } from "../tables/records";
import { formatMoney } from "../tables/wording";
import { REQUIREMENTS } from "./columns/requirements";
import type { AgreementRecord } from "./join-agreements";
import { askMeaning, unreadColumns } from "./unread/columns";

/** Without a Route column, one called "Call Type", say, may show that an Exposure is not VM at all. */
export function askAboutUnreadRoutes(table: Table<typeof REQUIREMENTS.columns>, log: ProblemLog): void {
  const { type } = REQUIREMENTS.columns.route;
  for (const column of unreadColumns(table)) {
    const routes = column.read(type);
    const row = routes.findIndex((route) => route && route !== "VM");
    if (row < 0 || routes.filter((route) => route === undefined).length > routes.length / 2) continue;
    const choices = [readAs("Route", column.label, `this agreement is on the ${routes[row]} route`)];
    askMeaning(
      column,
      { row, why: "it looks like Route. Is it?", choices, ignored: "the amounts show the route" },
      log,
    );
  }
}

/** The route that an agreement's amounts show, for a book without a Route column. Null where a problem was reported. */
export function impliedRoute(
  { name, values, place, rowOf }: AgreementRecord,
  files: MarginFiles | null,
  log: ProblemLog,
): (Pick<AgreementRecord["values"], "hybridRule"> & { route: Route }) | null {
  const { exposure, rqv, im, ia, hybridRule } = values;
  const portfolio = nameKey(values.portfolio ?? name);
  const trades = files?.crif.get(portfolio) ?? [];
  const isGrid = im === null && trades.length > 0 && byModel(trades, false).SIMM.length === 0;
  const hasIm = im !== null || trades.length > 0 || files?.simm.has(portfolio);
  const on = (route: Route): { route: Route; hybridRule: typeof hybridRule } => ({ route, hybridRule });

  if (rqv !== null && !exposure && !im && !ia && (rqv > 0 || exposure === null)) return on("RQV");
  if (rqv || (exposure === null && !hasIm && ia === null)) {
    const why = rqv ? "has an RQV beside other amounts" : "has no Exposure, RQV, IM or IA";
    log.error(
      place("agreement"),
      `${name} ${why}, and there is no Route column. Add one (${REQUIREMENTS.columns.route.type.label}), or map a column in the task pane.`,
    );
    return null;
  }
  if (ia === null) return on(!hasIm ? "VM" : isGrid ? "Grid" : "SIMM");
  if (!hasIm) return on("LegacyIA");
  if (ia === 0 || im === 0 || rowOf("hybridRule").states("hybridRule")) return on("Hybrid");
  const answer = log.ask(place("ia"), {
    topic: "Route",
    column: "IA",
    subject: name,
    content: formatMoney(ia),
    text: `${name} has both IM and IA, and no Route or Hybrid Rule. How do they combine?`,
    choices: [
      { value: "Sum", label: "Sum", outcome: "IM and IA together are segregated" },
      { value: "Max", label: "Greater Of", outcome: "the greater of them is segregated" },
      { value: "Distinct", label: "Distinct", outcome: "IM is segregated, and IA is added to VM" },
      { value: "Allocated", label: "Allocated", outcome: "IM is segregated, and IA above it is added to VM" },
    ],
  });
  return answer ? { route: "Hybrid", hybridRule: answer } : null;
}

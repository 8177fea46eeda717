import type { MarginInputs } from "../book/margin-inputs";
import type { AdapterContext } from "../margin/adapter";
import { type MarginFiles, marginFromFiles } from "../margin/margin-files";
import type { MarginRequirement } from "../margin/requirement";
import { type Figure, figuresOf, type RouteTerms } from "../margin/routes";
import { headerKey } from "../tables/finding/headers";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { readAs } from "../tables/question";
import { wordKey } from "../tables/values/text-types";
import { formatMoney } from "../tables/wording";
import { REQUIREMENTS } from "./columns/requirements";
import { impliedRoute } from "./implied-route";
import type { AgreementRecord } from "./join-agreements";

/** Each amount, and the figure that a route must read for that amount to matter. */
const AMOUNTS = {
  exposure: "exposure",
  vmThreshold: "exposure",
  rqv: "rqv",
  im: "im",
  imThreshold: "im",
  ia: "ia",
} as const;

const labelOf = (key: keyof typeof AMOUNTS): string => REQUIREMENTS.columns[key].name;
const describe = ({ route, hybridRule }: RouteTerms): string => (route === "Hybrid" ? `Hybrid (${hybridRule})` : route);

function warnOfIgnoredAmounts({ name, values, place }: AgreementRecord, terms: RouteTerms, log: ProblemLog): void {
  for (const key of Object.keys(AMOUNTS) as (keyof typeof AMOUNTS)[]) {
    if (!values[key] || figuresOf(terms).read.includes(AMOUNTS[key])) continue;
    log.warning(
      place(key),
      `${labelOf(key)} for ${name} was ignored, since the ${describe(terms)} route does not use it. Clear it, or change the Route.`,
    );
  }
}

/** A column called only "Threshold" is the VM threshold, unless the agreement has an IM that it might be for. */
function checkBareThreshold({ name, values, rowOf, place }: AgreementRecord, log: ProblemLog): void {
  const header = rowOf("vmThreshold").header("vmThreshold");
  if (!values.vmThreshold || !header || header.rank === 0 || rowOf("imThreshold").header("imThreshold")) return;
  if (headerKey(header.text).startsWith("threshold")) {
    log.ask(place("vmThreshold"), {
      topic: "Header",
      column: header.label,
      content: formatMoney(values.vmThreshold),
      text: `"${header.text}" for ${name} could be for VM or for IM. Which is it?`,
      choices: [
        readAs("VM Threshold", header.label, "it is taken off Exposure"),
        readAs("IM Threshold", header.label, "it is taken off IM"),
      ],
    });
  }
}

function standingOf(
  { name, values, place }: AgreementRecord,
  proxy: boolean,
  log: ProblemLog,
): MarginRequirement["standing"] {
  if (!proxy) return values.official === null ? "unstated" : values.official === "Yes" ? "official" : "unofficial";
  const despite = values.official === "Yes" ? ", whatever its Official column says" : "";
  log.warning(
    place("source"),
    `The IM of ${name} is a demo proxy, not official SIMM${despite}. Do not move collateral on it.`,
  );
  return "proxy";
}

export interface RequirementContext extends AdapterContext {
  /** Null where a margin file could not be read. */
  readonly files: MarginFiles | null;
  readonly terms: Pick<MarginInputs, "terms" | "ratingTerms">;
  /** Whether Requirements or Agreements has this column. */
  readonly hasColumn: (key: keyof AgreementRecord["values"]) => boolean;
}

const CALLS = { VM: "vmCall", IM: "imCall" } as const;

const isFiled = ({ name, values }: AgreementRecord, files: MarginFiles | null): boolean =>
  [files?.simm, files?.crif].some((file) => file?.has(nameKey(values.portfolio ?? name)));

/** Null where a problem was reported. */
function routeOf(record: AgreementRecord, context: RequirementContext): Pick<RouteTerms, "route"> | null {
  const { name, values, place, rowOf } = record;
  const { files, hasColumn, log } = context;
  if (values.route) return { route: values.route };
  if (rowOf("route").states("route")) return null;
  const hasCall = (values.vmCall ?? values.imCall) !== null;
  if (rowOf("route").header("route") && !hasCall) {
    log.error(place("route"), `Route is blank for ${name}. Enter ${REQUIREMENTS.columns.route.type.label}.`);
    return null;
  }
  const hasFigure = (values.exposure ?? values.rqv ?? values.im ?? values.ia) !== null || isFiled(record, files);
  if (hasFigure || !(hasColumn("vmCall") || hasColumn("imCall"))) {
    return record.sound ? impliedRoute(record, files, log) : null;
  }
  // An agreed IM call is a stated value by no method that we know of, as an RQV is.
  return { route: !hasCall ? "Abstain" : values.imCall === null ? "VM" : "RQV" };
}

/** A call stands in for the figures of its side. In a book of calls alone, a blank one means that there is none today. */
function isExcused(figure: Figure, { values }: AgreementRecord, { hasColumn }: RequirementContext): boolean {
  const call = CALLS[figure === "exposure" ? "VM" : figure === "rqv" ? values.rqvSide : "IM"];
  if (figure === "rqv" && values.route === null && values.imCall !== null) return true;
  return values[call] !== null || (hasColumn(call) && !hasColumn(figure));
}

/** What the agreement states, and where its figures come from. Null where a problem was reported. */
export function readRequirement(
  stated: AgreementRecord,
  context: RequirementContext,
): { inputs: MarginInputs; provenance: Omit<MarginRequirement, "required"> } | null {
  const { log, files } = context;
  const ratedIa = context.terms.ratingTerms.flatMap((row) => (row.terms.ia ? Number(row.terms.ia.amount) : []));
  const hasRatedIa = stated.values.ia === null && ratedIa.length > 0;
  // An IA that only some rating brings about shows the route too, and is 0 at the other ratings.
  const record = hasRatedIa ? { ...stated, values: { ...stated.values, ia: Math.max(...ratedIa) } } : stated;
  const { name, values, place, rowOf } = record;
  const routed = routeOf(record, context);
  if (!routed) return null;
  const terms = { ...values, ...routed, netIa: values.netIa === "Yes" };
  const needed = figuresOf(terms).needed.filter(
    (figure) =>
      values[figure] !== null || (figure === "im" && isFiled(record, files)) || !isExcused(figure, record, context),
  );
  warnOfIgnoredAmounts(record, terms, log);
  if (needed.includes("im")) checkBareThreshold(record, log);

  const blank = needed.filter((figure) => values[figure] === null && !rowOf(figure).states(figure));
  for (const figure of blank.filter((key) => key !== "im")) {
    const why =
      figure === "exposure" && terms.route !== "VM" && terms.netIa ? "Net IA" : `the ${describe(terms)} route`;
    log.error(
      place(figure),
      `${labelOf(figure)} is blank for ${name}, and ${why} needs it. Enter the figure, 0 included, or set Route to Abstain.`,
    );
  }
  const portfolio = values.portfolio ?? name;
  const proxy = needed.includes("im") && wordKey(values.source ?? "").startsWith("demoproxy");
  const query = { agreement: name, portfolio, route: terms.route, proxy, place: place("im") };
  const filed = blank.includes("im") && files ? marginFromFiles(files, query, context) : null;
  if (values.im !== null && needed.includes("im") && isFiled(record, files)) {
    log.info(place("im"), `The IM stated for ${name} was used, not the margin files. Clear it to use them.`);
  }

  const figures: Record<Figure, number | null> = {
    exposure: values.exposure,
    rqv: values.rqv,
    ia: values.ia,
    im: values.im ?? filed?.im ?? null,
  };
  if (!record.sound || needed.some((figure) => figures[figure] === null)) return null;
  const { route, hybridRule, rqvSide, netIa } = terms;
  const { currency } = context;
  const inputs = {
    ...{ route, hybridRule, rqvSide, netIa, currency },
    figures: { exposure: figures.exposure, rqv: figures.rqv, im: figures.im },
    terms: hasRatedIa ? { ...context.terms.terms, ia: { amount: 0, currency } } : context.terms.terms,
    ratingTerms: context.terms.ratingTerms,
  };
  const source = values.source ?? "";
  const provenance = {
    route,
    source: !filed ? source : source && !proxy ? `${source}: ${filed.source}` : filed.source,
    version: values.version ?? filed?.version ?? "",
    valuationDate: filed?.valuationDate ?? context.valuationDate,
    standing: standingOf(record, proxy, log),
    hashes: filed?.hashes ?? {},
    attribution: filed?.attribution ?? [],
  };
  return { inputs, provenance };
}

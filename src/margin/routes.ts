import { Exact } from "./exact";
import type { Route, Side } from "./requirement";

export type HybridRule = "Sum" | "Max" | "Distinct" | "Allocated" | "SIMM only" | "Legacy only";

/** The figures that an agreement may state. */
export type Figure = "exposure" | "rqv" | "im" | "ia";

export interface RouteTerms {
  readonly route: Route;
  readonly hybridRule: HybridRule;
  readonly rqvSide: Side;
  readonly netIa: boolean;
  readonly vmThreshold: number;
  readonly imThreshold: number;
}

/** Under these approaches of the 2018 IM CSA, the IA stays with the other CSA: in the VM account, not segregated. */
const keepsIaWithVm = ({ route, hybridRule }: RouteTerms): boolean =>
  route === "Hybrid" && (hybridRule === "Distinct" || hybridRule === "Allocated");

/** The figures that a route cannot do without, and those that it reads at all. */
export function figuresOf(terms: RouteTerms): Record<"needed" | "read", readonly Figure[]> {
  const { route, hybridRule, netIa } = terms;
  const hybrid: Figure[] = hybridRule === "SIMM only" ? ["im"] : hybridRule === "Legacy only" ? ["ia"] : ["im", "ia"];
  const byRoute: Record<Route, Figure[]> = {
    VM: ["exposure"],
    SIMM: ["im"],
    Grid: ["im"],
    LegacyIA: ["ia"],
    RQV: ["rqv"],
    Hybrid: hybrid,
    Abstain: [],
  };
  const own = byRoute[route];
  return {
    needed: (netIa || keepsIaWithVm(terms)) && own.includes("ia") ? ["exposure", ...own] : own,
    read: own.includes("im") || own.includes("ia") ? ["exposure", ...own] : own,
  };
}

/** What each account must cover. Null where a side has no stated amount, or lacks a figure that it is made of. */
export function requiredBy(
  terms: RouteTerms,
  figures: Readonly<Record<Figure, number | null>>,
): Record<Side, number | null> {
  const { route, vmThreshold, imThreshold } = terms;
  if (route === "Abstain") return { VM: null, IM: null };
  if (route === "RQV") return { VM: null, IM: null, [terms.rqvSide]: figures.rqv };

  const { needed } = figuresOf(terms);
  const lacks = (figure: Figure): boolean => needed.includes(figure) && figures[figure] === null;
  const above = (amount: Exact, threshold: number): Exact => Exact.max(0, amount.minus(threshold));
  const [exposure, statedIa] = [new Exact(figures.exposure ?? 0), new Exact(figures.ia ?? 0)];
  const vm = above(exposure, vmThreshold);
  const im = above(new Exact(figures.im ?? 0), imThreshold);
  const netted = (amount: Exact): Exact => (terms.netIa ? above(exposure.plus(amount), vmThreshold).minus(vm) : amount);
  if (keepsIaWithVm(terms)) {
    const unsegregated = terms.hybridRule === "Allocated" ? Exact.max(0, statedIa.minus(im)) : statedIa;
    const lacksVm = lacks("exposure") || lacks("ia") || (terms.hybridRule === "Allocated" && lacks("im"));
    return { VM: lacksVm ? null : vm.plus(netted(unsegregated)).toNumber(), IM: lacks("im") ? null : im.toNumber() };
  }
  const ia = netted(statedIa);
  const byRule: Partial<Record<HybridRule, Exact>> = { Max: Exact.max(im, ia), "SIMM only": im, "Legacy only": ia };
  const hybrid = byRule[terms.hybridRule] ?? im.plus(ia);
  const initial = { VM: null, SIMM: im, Grid: im, LegacyIA: ia, Hybrid: hybrid }[route];
  return {
    VM: figures.exposure === null ? null : vm.toNumber(),
    IM: needed.some(lacks) ? null : (initial?.toNumber() ?? null),
  };
}

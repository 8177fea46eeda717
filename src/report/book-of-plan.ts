import type { Book } from "../book/types";
import type { Plan, RunResult } from "../search/result";
import { passesTicketCap } from "./kpis";

/** The book that a plan is certified for: the run's own, without its cap on tickets where the plan goes past that. */
export function bookOfPlan(result: RunResult, plan: Plan): Book {
  const { book } = result;
  return passesTicketCap(result, plan) ? { ...book, settings: { ...book.settings, maxTickets: null } } : book;
}

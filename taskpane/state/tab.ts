import { createStore } from "./store";

export type TabKey = "book" | "result" | "tickets" | "stress" | "study" | "audit";

/** The Tickets tab has two steps: going through the movements, and then instructing and recording them. */
export type TicketStep = "review" | "send";

export const tabStore = createStore<TabKey>("book");
export const ticketStepStore = createStore<TicketStep>("review");

export function showTickets(step: TicketStep): void {
  ticketStepStore.set(step);
  tabStore.set("tickets");
}

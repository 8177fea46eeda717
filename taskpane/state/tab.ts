import { createStore } from "./store";

export type TabKey = "book" | "result" | "study" | "audit";

export const tabStore = createStore<TabKey>("book");

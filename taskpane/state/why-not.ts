import { createStore } from "./store";

/** What is typed in the two fields. It outlasts a push-back, so that the same question is answered for the next plan. */
export interface WhyNotQuestion {
  readonly account: string;
  readonly asset: string;
  /** A new object each time that a movement sends the user here. */
  readonly arrival?: object;
}

export const whyNotStore = createStore<WhyNotQuestion>({ account: "", asset: "" });

export const askAboutAccount = (account: string): void => whyNotStore.set({ account, asset: "", arrival: {} });

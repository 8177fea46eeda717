import { messageOf, noticeStore } from "../state/activity";

/** `what` starts the sentence that says so. */
export function copyText(what: string, text: string): void {
  // A page that is not served securely has no clipboard at all.
  Promise.resolve()
    .then(() => navigator.clipboard.writeText(text))
    .then(
      () => noticeStore.set({ intent: "success", text: `${what} is on the clipboard.` }),
      (error) => noticeStore.set({ intent: "error", text: `It could not be copied. ${messageOf(error)}` }),
    );
}

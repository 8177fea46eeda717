import { activityStore } from "../state/activity";
import { runStore } from "../state/run";
import { useStore } from "../state/store";

/** Whether the work in progress is only the improving of a push-back's answer, which the next push-back may cut short. */
export function useMayPushBack(): boolean {
  const [activity, run] = [useStore(activityStore), useStore(runStore)];
  return Boolean(activity?.stop && run?.provisional);
}

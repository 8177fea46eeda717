import { Button, type ButtonProps } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useBusy } from "../state/activity";

interface ActionProps extends Pick<ButtonProps, "appearance" | "icon" | "size" | "aria-label"> {
  readonly run: () => unknown;
  readonly disabled?: boolean;
  /** It may cut short the work that is going on. */
  readonly whileBusy?: boolean;
  readonly children: string;
}

/** A button that starts work. While other work goes on it is disabled, but keeps the focus. */
export function Action({ run, disabled, whileBusy, ...button }: ActionProps): ReactElement {
  const busy = useBusy();
  return <Button {...button} disabledFocusable={(busy && !whileBusy) || disabled} onClick={() => void run()} />;
}

import {
  Button,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  type MessageBarIntent,
  MessageBarTitle,
} from "@fluentui/react-components";
import { Dismiss16Regular } from "@fluentui/react-icons/svg/dismiss";
import type { ReactElement, ReactNode } from "react";

interface MessageProps {
  readonly intent: MessageBarIntent;
  readonly title?: string;
  readonly actions?: ReactNode;
  readonly onDismiss?: () => void;
  readonly children?: ReactNode;
}

export function Message({ intent, title, actions, onDismiss, children }: MessageProps): ReactElement {
  const dismiss = onDismiss && (
    <Button
      appearance="transparent"
      size="small"
      aria-label="Dismiss"
      icon={<Dismiss16Regular />}
      onClick={onDismiss}
    />
  );
  return (
    <MessageBar intent={intent} layout="multiline" role={intent === "error" ? "alert" : "status"}>
      <MessageBarBody>
        {title && <MessageBarTitle style={{ display: "block" }}>{title}</MessageBarTitle>}
        {children}
      </MessageBarBody>
      <MessageBarActions containerAction={dismiss}>{actions}</MessageBarActions>
    </MessageBar>
  );
}

import { Component, type ReactNode } from "react";
import { Message } from "./Message";

interface BoundaryProps {
  /** What to say in place of children that fail to load or draw. */
  readonly fallback: string;
  readonly children: ReactNode;
}

/** Keeps one failed part from blanking the pane, and with it the way to a result that is not yet written. */
export class Boundary extends Component<BoundaryProps, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    return this.state.failed ? <Message intent="warning">{this.props.fallback}</Message> : this.props.children;
  }
}

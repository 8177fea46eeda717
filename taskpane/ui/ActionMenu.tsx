import {
  Menu,
  MenuButton,
  type MenuButtonProps,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
  typographyStyles,
} from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useBusy } from "../state/activity";

export interface MenuAction {
  readonly label: string;
  readonly description?: string;
  readonly run: () => unknown;
}

interface ActionMenuProps extends Pick<MenuButtonProps, "appearance" | "icon" | "size"> {
  readonly actions: readonly MenuAction[];
  readonly disabled?: boolean;
  readonly children: string;
}

export function ActionMenu({ actions, disabled, ...button }: ActionMenuProps): ReactElement {
  const busy = useBusy();
  return (
    <Menu positioning={{ autoSize: true, overflowBoundaryPadding: 8 }}>
      <MenuTrigger disableButtonEnhancement>
        <MenuButton {...button} disabledFocusable={busy || disabled} />
      </MenuTrigger>
      <MenuPopover>
        <MenuList>
          {actions.map(({ label, description, run }) => (
            <MenuItem
              key={label}
              subText={description && { children: description, style: typographyStyles.caption1 }}
              onClick={() => void run()}
            >
              {label}
            </MenuItem>
          ))}
        </MenuList>
      </MenuPopover>
    </Menu>
  );
}

import { Button, makeStyles, tokens } from "@fluentui/react-components";
import { ChevronDown16Regular } from "@fluentui/react-icons/svg/chevron-down";
import { ChevronRight16Regular } from "@fluentui/react-icons/svg/chevron-right";
import { type ReactElement, type ReactNode, useState } from "react";
import { Stack } from "./layout";

const useStyles = makeStyles({
  toggle: { justifyContent: "flex-start", width: "100%", minHeight: "28px", paddingInline: 0, textAlign: "start" },
  title: { flexGrow: 1, fontSize: tokens.fontSizeBase300 },
  note: { color: tokens.colorNeutralForeground3, textAlign: "end" },
  content: { paddingBlock: tokens.spacingVerticalS },
});

interface FoldProps {
  readonly title: string;
  /** A few words opposite the title. */
  readonly note?: string;
  readonly open?: boolean;
  readonly children: ReactNode;
}

/** Detail that most users never need. It is not rendered until it is opened. */
export function Fold({ title, note, open: openAtFirst = false, children }: FoldProps): ReactElement {
  const styles = useStyles();
  const [open, setOpen] = useState(openAtFirst);
  return (
    <div>
      <Button
        appearance="transparent"
        size="small"
        className={styles.toggle}
        icon={open ? <ChevronDown16Regular /> : <ChevronRight16Regular />}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <span className={styles.title}>{title}</span> {note && <span className={styles.note}>{note}</span>}
      </Button>
      {open && (
        <div className={styles.content}>
          <Stack>{children}</Stack>
        </div>
      )}
    </div>
  );
}

import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { type Note, type Status, STATUSES } from "../../src/cdm/notes";
import { Fold } from "../ui/Fold";
import { useFirstFew } from "../ui/useFirstFew";

const TITLES: Readonly<Record<Status, string>> = { Check: "To check", "Left out": "Left out", Taken: "Taken" };

const useStyles = makeStyles({
  list: { ...typographyStyles.caption1, display: "grid", gap: tokens.spacingVerticalS, margin: 0 },
  term: { fontWeight: tokens.fontWeightSemibold },
  text: { margin: 0, color: tokens.colorNeutralForeground2 },
});

function Notes({ notes }: { readonly notes: readonly Note[] }): ReactElement {
  const styles = useStyles();
  const [shown, more] = useFirstFew(notes, 12);
  return (
    <>
      <dl className={styles.list}>
        {shown.map(({ term, text }, index) => (
          <div key={index}>
            <dt className={styles.term}>{term}</dt>
            <dd className={styles.text}>{text}</dd>
          </div>
        ))}
      </dl>
      {more}
    </>
  );
}

/** One file's Import Notes. What was taken as it stands is folded away. */
export function NoteList({ notes }: { readonly notes: readonly Note[] }): ReactElement {
  return (
    <div>
      {STATUSES.map((status) => {
        const own = notes.filter((note) => note.status === status);
        return own.length === 0 ? null : (
          <Fold key={status} title={TITLES[status]} note={String(own.length)} open={status !== "Taken"}>
            <Notes notes={own} />
          </Fold>
        );
      })}
    </div>
  );
}

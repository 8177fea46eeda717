import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useFirstFew } from "./useFirstFew";

const useStyles = makeStyles({
  list: {
    ...typographyStyles.caption1,
    display: "grid",
    gap: tokens.spacingVerticalXS,
    margin: 0,
    paddingLeft: tokens.spacingHorizontalL,
  },
});

export function Sentences({ sentences }: { readonly sentences: readonly string[] }): ReactElement {
  const [shown, more] = useFirstFew(sentences, 6);
  return (
    <>
      <ul className={useStyles().list}>
        {shown.map((sentence, index) => (
          <li key={index}>{sentence}</li>
        ))}
      </ul>
      {more}
    </>
  );
}

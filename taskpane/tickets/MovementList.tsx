import { Checkbox, Input } from "@fluentui/react-components";
import { Search16Regular } from "@fluentui/react-icons/svg/search";
import { type ReactElement, useMemo, useState } from "react";
import type { MovementView } from "../../src/hosts/worker/engine-plan";
import { groupBy } from "../../src/tables/group";
import { nameKey } from "../../src/tables/names";
import { countOf, formatQuantity } from "../../src/tables/wording";
import { isChanged, lineKey, type Run } from "../state/run";
import { Fold } from "../ui/Fold";
import { Hint, List } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";
import { MovementItem } from "./MovementItem";

/** Up to this many movements are shown at once. With more, each counterparty's are folded away. */
const FEW = 40;

interface ListProps {
  readonly run: Run;
  readonly recorded: boolean;
}

function searchTextOf(movement: MovementView): string {
  const { action, assetId, agreement, side, counterparty, custodian, reference, number } = movement;
  return [action, assetId, agreement, side, counterparty, custodian, reference, `#${number}`].join(" ").toLowerCase();
}

function Items({ movements, ...props }: ListProps & { readonly movements: readonly MovementView[] }): ReactElement {
  const [shown, more] = useFirstFew(movements, FEW);
  return (
    <>
      <List tight>
        {shown.map((movement) => (
          <MovementItem key={lineKey(movement)} movement={movement} {...props} />
        ))}
      </List>
      {more}
    </>
  );
}

/** Only what is unfolded is drawn, and that a page at a time, so the size of a plan costs no more than a pass over it. */
export function MovementList(props: ListProps): ReactElement {
  const { run } = props;
  const [search, setSearch] = useState("");
  const [onlyChanged, setOnlyChanged] = useState(false);
  const listed = useMemo(
    () =>
      run.view.movements
        .toSorted((a, b) => a.account - b.account || a.number - b.number)
        .map((movement) => ({
          movement,
          group: nameKey(movement.counterparty),
          text: searchTextOf(movement),
          changed: isChanged(run, movement),
        })),
    [run],
  );
  const words = search.toLowerCase().split(/\s+/);
  const changes = listed.filter(({ changed }) => changed).length;
  const found = listed.filter(
    ({ text, changed }) => (changed || !onlyChanged || changes === 0) && words.every((word) => text.includes(word)),
  );
  const groups = [...groupBy(found, ({ group }) => group)].sort(([a], [b]) => (a < b ? -1 : 1));
  const [shown, more] = useFirstFew(groups, 12);
  const open = found.length <= FEW || groups.length === 1;
  return (
    <Section title="Movements" hint={props.recorded ? undefined : "Open one to see why, or to push back on it."}>
      <Input
        type="search"
        aria-label="Search the movements"
        placeholder="Asset, counterparty, reference"
        contentBefore={<Search16Regular />}
        value={search}
        onChange={(_, { value }) => setSearch(value)}
      />
      {changes > 0 && listed.length > FEW && (
        <Checkbox
          label={`Only the ${formatQuantity(changes)} that changed`}
          checked={onlyChanged}
          onChange={(_, { checked }) => setOnlyChanged(checked === true)}
        />
      )}
      {found.length < listed.length && (
        <div role="status">
          <Hint>
            {formatQuantity(found.length)} of {countOf(listed.length, "movement")}
          </Hint>
        </div>
      )}
      <div>
        {shown.map(([group, entries]) => (
          <Fold
            key={`${open} ${group}`}
            title={entries[0].movement.counterparty}
            note={countOf(entries.length, "ticket")}
            open={open}
          >
            <Items movements={entries.map(({ movement }) => movement)} {...props} />
          </Fold>
        ))}
      </div>
      {more}
    </Section>
  );
}

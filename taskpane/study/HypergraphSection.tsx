import { Field, makeStyles, Select } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { HyperedgeRecord, QubitRecord } from "../../src/qaoa/record";
import { countOf, formatMoney, formatQuantity } from "../../src/tables/wording";
import { Hypergraph } from "../charts/Hypergraph";
import { type DrawnNeighbourhood, drawNeighbourhood, neighbourhoodStore } from "../state/circuit";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { Hint, Prose } from "../ui/layout";
import { Section } from "../ui/Section";
import { Warnings } from "../ui/Warnings";

/** For each number of actions, this many of the largest hyperedges are drawn. More would hide each other. */
const DRAWN_OF_EACH_ORDER = 10;

const useStyles = makeStyles({
  select: { "& select": { minWidth: 0, width: "100%" } },
});

const largestFirst = (a: HyperedgeRecord, b: HyperedgeRecord): number =>
  Math.abs(b.coefficient) - Math.abs(a.coefficient);
const nameOf = ({ qubits, coefficient }: HyperedgeRecord): string =>
  `${qubits.join(" + ")}: ${formatMoney(coefficient)}`;

function Picked({
  edge,
  qubits,
}: {
  readonly edge: HyperedgeRecord;
  readonly qubits: readonly QubitRecord[];
}): ReactElement {
  return (
    <div>
      <div role="status">
        <Prose>{edge.meaning}.</Prose>
      </div>
      {edge.qubits.map((qubit) => (
        <Fold
          key={qubit}
          title={`Action ${qubit}: ${qubits[qubit].kind}`}
          note={`${formatMoney(qubits[qubit].costChange!)} alone`}
        >
          <Hint>{qubits[qubit].description}</Hint>
        </Fold>
      ))}
    </div>
  );
}

function Drawn({ qubits, views, circuit, currency }: DrawnNeighbourhood): ReactElement {
  const styles = useStyles();
  const [{ view, at }, setShown] = useState({ view: 0, at: 0 });
  const actions = qubits.filter(({ costChange }) => costChange !== null);
  const joint = views[view].hyperedges.filter(
    (edge) => edge.qubits.length > 1 && edge.qubits.every((qubit) => actions.includes(qubits[qubit])),
  );
  const edges = [4, 3, 2]
    .flatMap((order) =>
      joint
        .filter((edge) => edge.qubits.length === order)
        .sort(largestFirst)
        .slice(0, DRAWN_OF_EACH_ORDER),
    )
    .sort(largestFirst);
  return (
    <>
      <Field label="Show">
        <Select
          className={styles.select}
          value={view}
          onChange={(_, { value }) => setShown({ view: Number(value), at: 0 })}
        >
          {views.map(({ label }, index) => (
            <option key={label} value={index}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
      <Hypergraph
        actions={actions}
        edges={edges}
        picked={edges[at]}
        onPick={(edge) => setShown({ view, at: edges.indexOf(edge) })}
      />
      <Hint>
        Each number is an action, and those on one band are a group.{" "}
        {joint.length
          ? `Drawn: ${formatQuantity(edges.length)} of ${countOf(joint.length, "hyperedge")} that join actions, the largest of each order.`
          : "Here no action changes what another costs."}
      </Hint>
      {edges.length > 0 && (
        <>
          <Field label={`Hyperedge (${currency})`}>
            <Select
              className={styles.select}
              value={at}
              onChange={(_, { value }) => setShown({ view, at: Number(value) })}
            >
              {edges.map((edge, index) => (
                <option key={index} value={index}>
                  {nameOf(edge)}
                </option>
              ))}
            </Select>
          </Field>
          <Picked edge={edges[at]} qubits={qubits} />
        </>
      )}
      <Fold title="All actions" note={formatQuantity(actions.length)}>
        <FigureTable
          label="Actions"
          headers={["Action", `Cost alone (${currency})`]}
          rows={actions.map(({ qubit, description, costChange }) => [
            `${qubit}. ${description}`,
            formatMoney(costChange!),
          ])}
        />
      </Fold>
      <Hint>
        Its circuit has {countOf(circuit.qubits, "qubit")} and {countOf(circuit.gates, "gate")},{" "}
        {formatQuantity(circuit.twoQubitGates)} of them on two qubits, at a depth of {formatQuantity(circuit.depth)}.
      </Hint>
    </>
  );
}

/** `fingerprint` is that of the book as it is, or undefined where it has errors. */
export function HypergraphSection({ fingerprint }: { readonly fingerprint: string | undefined }): ReactElement {
  const drawn = useStore(neighbourhoodStore);
  return (
    <Section
      title="See a neighbourhood"
      hint="The actions that one circuit chooses among, and how they change each other's cost."
      reveal={drawn}
    >
      <Action disabled={fingerprint === undefined} run={drawNeighbourhood}>
        {drawn ? "Draw it again" : "Draw the hypergraph"}
      </Action>
      {drawn && (
        <Warnings warnings={drawn.fingerprint === fingerprint ? [] : ["The book has changed since this was drawn."]} />
      )}
      {drawn && <Drawn key={drawn.number} {...drawn} />}
    </Section>
  );
}

import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { HyperedgeRecord, QubitRecord } from "../../src/qaoa/record";
import { useStore } from "../state/store";
import { schemeStore, SERIES_COLORS } from "../theme";

interface HypergraphProps {
  /** The vertices, in the order of their groups. */
  readonly actions: readonly QubitRecord[];
  readonly edges: readonly HyperedgeRecord[];
  readonly picked: HyperedgeRecord | undefined;
  readonly onPick: (edge: HyperedgeRecord) => void;
}

type Point = readonly [x: number, y: number];

const [HALF, RING, LARGEST_VERTEX] = [140, 122, 12];
/** The space between two groups, in vertices. */
const GAP = 0.6;

const useStyles = makeStyles({
  figure: { margin: 0 },
  drawing: { display: "block", width: "100%", maxWidth: "380px", marginInline: "auto", forcedColorAdjust: "none" },
  legend: { ...typographyStyles.caption1, display: "flex", flexWrap: "wrap", gap: `2px ${tokens.spacingHorizontalM}` },
  key: { marginRight: tokens.spacingHorizontalXS, verticalAlign: "middle", forcedColorAdjust: "none" },
});

const pathThrough = (points: readonly Point[]): string => `M${points.map((point) => point.join(" ")).join("L")}`;

/** Actions stand on a ring, and each hyperedge is a star that joins its actions. A list beside it says the same in words. */
export function Hypergraph({ actions, edges, picked, onPick }: HypergraphProps): ReactElement {
  const styles = useStyles();
  const [saves, costs] = SERIES_COLORS[useStore(schemeStore)];
  const groups = [...new Set(actions.map(({ group }) => group))];
  const step = (2 * Math.PI) / (actions.length + GAP * groups.length);
  const radius = Math.min(LARGEST_VERTEX, 0.46 * step * RING);
  const places = new Map(
    actions.map(({ qubit, group }, at): [number, Point] => {
      const angle = step * (at + GAP * groups.indexOf(group));
      return [qubit, [RING * Math.sin(angle), -RING * Math.cos(angle)]];
    }),
  );

  function star(edge: HyperedgeRecord): ReactElement {
    const ends = edge.qubits.flatMap((qubit) => (places.has(qubit) ? [places.get(qubit)!] : []));
    // The hub is drawn towards the middle, so that an edge between neighbours stays clear of the ring.
    const [x, y] = [0, 1].map((axis) => (0.7 * ends.reduce((sum, end) => sum + end[axis], 0)) / ends.length);
    const color = edge.coefficient > 0 ? costs : saves;
    const path =
      ends.length === 2
        ? `M${ends[0].join(" ")}Q0 0 ${ends[1].join(" ")}`
        : ends.map((end) => pathThrough([[x, y], end])).join("");
    return (
      <g key={edge.qubits.join()} opacity={edge === picked ? 1 : 0.45} cursor="pointer" onClick={() => onPick(edge)}>
        <path d={path} fill="none" stroke="transparent" strokeWidth={10} />
        <path
          d={path}
          fill="none"
          stroke={color}
          strokeWidth={edge === picked ? 3.5 : 1.25}
          strokeDasharray={edge.coefficient > 0 ? undefined : "5 3"}
        />
        {ends.length > 2 && <circle cx={x} cy={y} r={edge === picked ? 6 : 3.5} fill={color} />}
      </g>
    );
  }

  return (
    <figure aria-label="Hypergraph of the neighbourhood" className={styles.figure}>
      <svg aria-hidden className={styles.drawing} viewBox={`${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`}>
        {groups.map((group) => {
          const own = actions.filter((action) => action.group === group).map(({ qubit }) => places.get(qubit)!);
          const band = {
            fill: "none",
            strokeWidth: 2 * radius + 7,
            strokeLinecap: "round",
            strokeLinejoin: "round",
          } as const;
          return (
            <path key={group} d={pathThrough([own[0], ...own])} stroke={tokens.colorNeutralBackground5} {...band} />
          );
        })}
        {[...edges.filter((edge) => edge !== picked), ...(picked ? [picked] : [])].map(star)}
        {[...places].map(([qubit, [x, y]]) => {
          const isPicked = picked?.qubits.includes(qubit);
          const [ink, paper] = [tokens.colorNeutralForeground1, tokens.colorNeutralBackground1];
          return (
            <g key={qubit}>
              <circle
                cx={x}
                cy={y}
                r={radius}
                fill={isPicked ? ink : paper}
                stroke={tokens.colorNeutralStrokeAccessible}
              />
              <text x={x} y={y} dy="0.35em" textAnchor="middle" fontSize={0.95 * radius} fill={isPicked ? paper : ink}>
                {qubit}
              </text>
            </g>
          );
        })}
      </svg>
      <figcaption className={styles.legend}>
        {[
          ["Dearer together", costs, undefined],
          ["Cheaper together", saves, "5 3"],
        ].map(([name, color, dashes]) => (
          <span key={name}>
            <svg aria-hidden className={styles.key} width={21} height={4}>
              <path d="M0 2H21" stroke={color} strokeWidth={3} strokeDasharray={dashes} />
            </svg>
            {name}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

/** The nodes of one account's branch and bound. */

/** A part of the search: which items may move and how far, and what has been decided. */
export interface Node {
  readonly bound: number;
  readonly items: Int32Array;
  readonly sizes: Float64Array;
  /** An item with a lower size than `sizes` has, which is applied when the node is solved. */
  readonly shrunk: readonly [item: number, size: number] | null;
  /** Items that move at least so much. */
  readonly floors: readonly (readonly [item: number, least: number])[];
  /** Items whose ticket is paid. */
  readonly ticketed: readonly number[];
  /** By way: the least and the most tickets. */
  readonly fewest: readonly number[];
  readonly most: readonly number[];
  readonly mostOvershoot: number;
  /** As bits. */
  readonly paidBatches: number;
  readonly closedBatches: number;
  readonly basis: Int32Array;
}

/** Written out field by field, since `{ ...node, ...change }` takes several times as long where changes come in many shapes. */
export const changed = (node: Node, change: Partial<Node>): Node => ({
  bound: change.bound ?? node.bound,
  items: change.items ?? node.items,
  sizes: change.sizes ?? node.sizes,
  // The node's own is already in its sizes, once it is solved.
  shrunk: change.shrunk ?? null,
  floors: change.floors ?? node.floors,
  ticketed: change.ticketed ?? node.ticketed,
  fewest: change.fewest ?? node.fewest,
  most: change.most ?? node.most,
  mostOvershoot: change.mostOvershoot ?? node.mostOvershoot,
  paidBatches: change.paidBatches ?? node.paidBatches,
  closedBatches: change.closedBatches ?? node.closedBatches,
  basis: change.basis ?? node.basis,
});

/** Keeps `open` in order, with the lowest bound last. */
export function insertByBound<T extends { readonly node: Node }>(open: T[], entry: T): void {
  let low = 0;
  for (let high = open.length; low < high;) {
    const middle = (low + high) >> 1;
    if (open[middle].node.bound > entry.node.bound) low = middle + 1;
    else high = middle;
  }
  open.splice(low, 0, entry);
}

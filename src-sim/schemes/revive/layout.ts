/** One row of a cluster: a frame of each member but one, and their parity on that one. */
export interface ParityGroup {
  members: readonly number[];
  row: number;
  holder: number;
  /** Among the holder's parity frames. */
  parityFrame: number;
}

/** Divides the nodes into clusters, and each cluster's memory into rows whose parity goes round the members. */
export class Layout {
  private readonly clusters: number[][];

  constructor(nodes: number, size: number) {
    const count = Math.max(1, Math.min(Math.ceil(nodes / size), Math.floor(nodes / 2)));
    const all = Array.from({ length: nodes }, (_, node) => node);
    const clusterOf = (node: number): number => Math.floor((node * count) / nodes);
    this.clusters = all.map((node) => all.filter((other) => clusterOf(other) === clusterOf(node)));
  }

  /** A lone node has nobody to hold its parity. */
  membersOf(node: number): readonly number[] {
    return this.clusters[node];
  }

  /** That of a node's `frame`th frame. */
  groupOf(node: number, frame: number): ParityGroup {
    const members = this.clusters[node];
    const others = members.length - 1;
    const turn = frame % others;
    return this.rowOf(
      node,
      Math.floor(frame / others) * members.length + (turn >= node - members[0] ? turn + 1 : turn),
    );
  }

  rowOf(node: number, row: number): ParityGroup {
    const members = this.clusters[node];
    return {
      members,
      row,
      holder: members[row % members.length],
      parityFrame: Math.floor(row / members.length),
    };
  }

  /** Which of a member's frames lies in a group that it does not hold the parity of. */
  frameIn({ members, holder, parityFrame }: ParityGroup, node: number): number {
    return parityFrame * (members.length - 1) + holder - members[0] - (holder > node ? 1 : 0);
  }

  /** The rows that hold the first `frames` frames of each member. */
  rowsFor(node: number, frames: number): number {
    const { length } = this.clusters[node];
    return Math.ceil(frames / (length - 1)) * length;
  }
}

import type { StateRegistry } from '../state/registry.ts';
import { Links, type OrderingClock } from './links.ts';
import type { Delivery, Network } from './network.ts';

/** Switch s sends on links 4s to 4s + 3. */
const enum Direction {
  East,
  West,
  South,
  North,
  Count,
}

/** The squarest grid that holds the nodes. Places left over in the last row have a switch and no node. */
export function gridOf(nodes: number): { columns: number; rows: number } {
  let rows = Math.floor(Math.sqrt(nodes));
  for (let exact = rows; 3 * exact * exact >= nodes; exact--) {
    if (nodes % exact === 0) return { columns: nodes / exact, rows: exact };
  }
  const columns = Math.ceil(nodes / rows);
  rows = Math.ceil(nodes / columns);
  return { columns, rows };
}

/** A two-dimensional torus with cut-through switching. Messages go the shorter way along the row, then the column. */
export class Torus implements Network {
  readonly links: Links;
  private readonly columns: number;
  private readonly rows: number;
  private readonly delivery: Delivery = { arrival: 0, waited: 0, hops: 0 };

  constructor(
    state: StateRegistry,
    clock: OrderingClock,
    nodes: number,
    private readonly config: { width: number; hopLatency: number },
  ) {
    ({ columns: this.columns, rows: this.rows } = gridOf(nodes));
    this.links = new Links(state, clock, 'torus', this.columns * this.rows * Direction.Count);
  }

  carry(from: number, to: number, bytes: number, departure: number): Delivery {
    const { delivery } = this;
    const duration = Math.ceil(bytes / this.config.width);
    let head = departure;
    delivery.hops = 0;
    for (let at = from; at !== to; delivery.hops++) {
      const direction = this.route(at, to);
      head = this.links.book(at * Direction.Count + direction, head, duration) + this.config.hopLatency;
      at = this.neighbour(at, direction);
    }
    delivery.waited = head - departure - delivery.hops * this.config.hopLatency;
    delivery.arrival = from === to ? departure : head + duration;
    return delivery;
  }

  private route(at: number, to: number): Direction {
    const { columns, rows } = this;
    const east = ((to % columns) - (at % columns) + columns) % columns;
    if (east > 0) return 2 * east <= columns ? Direction.East : Direction.West;
    const south = ((to - at) / columns + rows) % rows;
    return 2 * south <= rows ? Direction.South : Direction.North;
  }

  private neighbour(at: number, direction: Direction): number {
    const { columns } = this;
    const places = columns * this.rows;
    if (direction >= Direction.South)
      return (at + (direction === Direction.South ? columns : places - columns)) % places;
    const column = at % columns;
    return at - column + ((column + (direction === Direction.East ? 1 : columns - 1)) % columns);
  }
}

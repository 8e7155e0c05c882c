import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { PAGE } from '../../memory/placement.ts';
import { plural } from '../../text.ts';
import type { Layout } from './layout.ts';
import { DistributedParity } from './parity.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** The rows of a lost node that have yet to be rebuilt. Their pages are inaccessible on every member. */
interface Damage {
  node: number;
  rows: number;
  isRebuilt: Record<number, true | undefined>;
  /** The next row for the background, and when that began. */
  next: number;
  since: number;
}

/** The program's memory as frames on nodes, with its parity, and the rebuilding of what a lost node held. */
export class ProtectedPages {
  readonly parity: DistributedParity;
  private readonly state: { frames: Record<number, number | undefined>; pages: number[][]; damage: Damage[] };
  private readonly linesPerPage: number;
  private readonly postRebuild: Post<number>;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    settings: Settings,
    private readonly layout: Layout,
  ) {
    const { homes, harts, config } = ports;
    const { blocks, blockSize } = homes.memory;
    const linesPerFrame = (this.linesPerPage = PAGE / blockSize);
    const blockAt = (node: number, line: number): number =>
      this.state.pages[node][Math.floor(line / linesPerFrame)] * PAGE + (line % linesPerFrame) * blockSize;
    this.state = ports.state.data('revive pages', {
      frames: {},
      pages: harts.all.map((): number[] => []),
      damage: [],
    });
    this.parity = new DistributedParity(ports, settings, layout, {
      name: 'data',
      words: blockSize / 4,
      linesPerFrame,
      lines: config.memory.size / blockSize / config.cores,
      // A frame that no page has yet is all zeros.
      read: (node, line, words) =>
        void (isNaN(blockAt(node, line)) ? words.fill(0) : homes.read(blockAt(node, line), words)),
      write: (node, line, words) =>
        void (isNaN(blockAt(node, line)) || homes.write(blockAt(node, line), words)),
    });
    this.postRebuild = ports.timer('rebuild', (node: number) => this.rebuildInBackground(node));
    this.counts = ports.statistics.declare(STATISTICS);
    for (let entry = blocks.nextPresent(0); entry >= 0; entry = blocks.nextPresent(entry + linesPerFrame))
      this.place(entry * blockSize);
  }

  get damagedNodes(): number[] {
    return this.state.damage.map(({ node }) => node);
  }

  /** Gives a block's page a frame at its home, if it has none. The page stays there, and what it holds enters the parity. */
  place(block: number): void {
    const { homes } = this.ports;
    const { blockSize, blocks } = homes.memory;
    const page = block >>> 12;
    if (this.state.frames[page] !== undefined) return;
    const node = homes.placement.homeOf(block);
    const frame = (this.state.frames[page] = this.state.pages[node].length);
    homes.placement.touch(block, node);
    this.repair(block, this.ports.now());
    this.state.pages[node].push(page);
    if (blocks.nextPresent(page * this.linesPerPage) !== page * this.linesPerPage) return;
    const [zeros, words] = [0, 1].map(() => new Int32Array(blockSize / 4));
    for (let offset = 0; offset < this.linesPerPage; offset++) {
      homes.read(page * PAGE + offset * blockSize, words);
      this.parity.updateAtOnce(node, frame * this.linesPerPage + offset, zeros, words);
    }
  }

  /** Among the lines of its home. */
  lineOf(block: number): number {
    this.place(block);
    return (
      (this.state.frames[block >>> 12] ?? 0) * this.linesPerPage +
      (block & (PAGE - 1)) / this.ports.homes.memory.blockSize
    );
  }

  /** All that a node held is gone. */
  lose(node: number): void {
    const { state, layout } = this;
    const frames = Math.max(...layout.membersOf(node).map((member) => state.pages[member].length));
    const damage = { node, rows: layout.rowsFor(node, frames), isRebuilt: {}, next: 0, since: 0 };
    state.damage = [...state.damage.filter((other) => other.node !== node), damage];
  }

  /** Rebuilds a block's group now, if it is damaged. Returns when the block can be used. */
  repair(block: number, time: number): number {
    const { state, layout } = this;
    const frame = state.damage.length > 0 ? state.frames[block >>> 12] : undefined;
    if (frame === undefined) return time;
    const home = this.ports.homes.placement.homeOf(block);
    const damage = state.damage.find(({ node }) => layout.membersOf(node).includes(home));
    return damage ? this.rebuild(damage, layout.groupOf(home, frame).row, time) : time;
  }

  pause(): void {
    this.postRebuild.cancel();
  }

  /** The fourth phase of a recovery. */
  resume(time: number): void {
    for (const damage of this.state.damage) {
      damage.since = time;
      this.postRebuild(time, damage.node);
    }
  }

  private rebuild(damage: Damage, row: number, time: number): number {
    const { homes } = this.ports;
    const isWhole = this.layout.membersOf(damage.node).every((member) => homes.answers(member));
    if (row >= damage.rows || damage.isRebuilt[row] || !isWhole) return time;
    damage.isRebuilt[row] = true;
    this.counts.rebuilt[damage.node]++;
    return this.parity.rebuild(damage.node, row, time);
  }

  /** It takes half of the time, and leaves the other half to the program. */
  private rebuildInBackground(node: number): void {
    const { ports, state } = this;
    const [damage] = state.damage.filter((other) => other.node === node);
    const now = ports.now();
    if (!this.layout.membersOf(node).every((member) => ports.homes.answers(member))) return;
    if (damage.next < damage.rows)
      return this.postRebuild(2 * this.rebuild(damage, damage.next++, now) - now, node);
    state.damage = state.damage.filter((other) => other !== damage);
    this.counts.rebuildCycles[node] += now - damage.since;
    const text = `the last of ${plural(damage.rows, 'page')} of node ${node} was rebuilt from parity while the program ran`;
    ports.show({ cycle: damage.since, until: now, core: node, label: 'rebuild', text });
  }
}

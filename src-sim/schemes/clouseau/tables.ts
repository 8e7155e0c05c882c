import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { Codec } from './codec.ts';
import { History, TABLE_WORDS } from './history.ts';
import { bitsOf, type Settings } from './settings.ts';

/** One node's end of its logs with every other: a codec, and two history tables for each partner. */
export class Endpoint {
  private readonly tables: DenseArray;
  private readonly codec: Codec;
  private partner = 0;

  constructor(ports: Ports, settings: Settings, node: number, end: 'sender' | 'home') {
    const help = `A ${end}'s tables of recent addresses and data, and the order of their use.`;
    this.tables = ports.state.array({
      name: `clouseau.${end}-history`,
      help,
      core: node,
      entries: ports.config.cores,
      width: 64 * TABLE_WORDS,
    });
    const history = new History(new Int32Array(this.tables.rawBytes.buffer));
    this.codec = new Codec(bitsOf(settings), settings.compression === 'none', (table) =>
      history.select(2 * this.partner + table),
    );
  }

  codecFor(partner: number): Codec {
    this.tables.reading((this.partner = partner));
    this.tables.tracer?.used(partner, 0, this.tables.width);
    return this.codec;
  }

  clear(): void {
    this.tables.clear();
  }
}

import type { Disturbance } from '../disturbance.ts';
import { Evaluator } from '../evaluator.ts';
import type { NetFault } from '../net-faults.ts';
import { HALVES } from './datapath.ts';
import { controlsFor, type MultiplierDesign, multiplierNetlist, unitFor } from './designs.ts';

const HALF = 2 ** 16;
const WORD = 2 ** 32;

/** One multiplier and its checker. Its controller sees only what comes out. */
export class MultiplierHardware {
  /** Of the last operation, as low and high words. */
  readonly product = new Int32Array(2);
  private readonly modulus: number;
  private evaluator: Evaluator | undefined;
  /** For each unit that may be mapped out, and each of REMOD's passes. */
  private readonly live: (Set<number>[] | undefined)[] = [];
  private x = 0;
  private y = 0;

  constructor(
    private readonly settings: MultiplierDesign,
    private readonly disturbance: Disturbance,
  ) {
    this.modulus = Number(settings.modulus);
  }

  /** Multiplies unsigned words with unit `out` mapped out, and returns whether the checker is content. */
  multiply(x: number, y: number, out: number): boolean {
    this.x = x;
    this.y = y;
    const faults = this.disturbance.gates();
    return faults.length > 0 && this.canMatter(faults, out) ? this.byGates(faults, out) : this.byWords();
  }

  /** Whether the three residues of the last operation come out the same with the generators exchanged. */
  areGeneratorsSound(out: number): boolean {
    const faults = this.disturbance.gates();
    const [usual, exchanged] = [0, 1].map((swap) => {
      const gates = this.evaluate(faults, { ...controlsFor(this.settings, out), swap }, (words) =>
        words.set(this.product),
      );
      return ['rx', 'ry', 'rp'].map((name) => gates.get(gates.netlist.bus(name)) % this.modulus).join();
    });
    return usual === exchanged;
  }

  /** REMOD works out each partial product in three units. Gives those that were outvoted. */
  outvoted(out: number): number[] {
    const faults = this.disturbance.gates();
    const passes = [0, 1, 2].map((shift) =>
      this.partialsIn(this.evaluate(faults, controlsFor(this.settings, out, shift))),
    );
    const losers = HALVES.flatMap((_, role) =>
      passes.flatMap((partials, shift) =>
        passes.filter((other) => other[role] === partials[role]).length === 1
          ? unitFor(role, out, shift)
          : [],
      ),
    );
    return [...new Set(losers)];
  }

  /** A fault that the multiplexers cut off from every output leaves the netlist as good as words, which are far faster. */
  private canMatter(faults: readonly NetFault[], out: number): boolean {
    const { settings } = this;
    const passes = (this.live[out] ??= [0, 1].map((shift) =>
      multiplierNetlist(settings).liveNets(controlsFor(settings, out, shift)),
    ));
    return faults.some(({ forces }) => forces.some(({ net }) => passes.some((live) => live.has(net))));
  }

  private byWords(): boolean {
    const { product, modulus, x, y } = this;
    const { design } = this.settings;
    const lowest = (x & 0xffff) * (y & 0xffff);
    const middle = (x & 0xffff) * (y >>> 16) + (x >>> 16) * (y & 0xffff) + (lowest >>> 16);
    const low = (product[0] = (middle << 16) | (lowest & 0xffff));
    const high = (product[1] = (x >>> 16) * (y >>> 16) + Math.floor(middle / HALF)) | 0;
    this.disturbance.result(product);
    if (design === 'tmr') product.set([low, high]);
    if (design === 'duplicate') return product[0] === low && product[1] === high;
    if (design !== 'selfChecking') return true;
    const ofProduct = ((product[1] >>> 0) % modulus) * (WORD % modulus) + ((product[0] >>> 0) % modulus);
    return (((x >>> 0) % modulus) * ((y >>> 0) % modulus) - ofProduct) % modulus === 0;
  }

  private byGates(faults: readonly NetFault[], out: number): boolean {
    const { settings, product } = this;
    const controls = { ...controlsFor(settings, out), swap: 0 };
    const gates = this.evaluate(faults, controls, (words) => this.disturbance.result(words));
    const { netlist } = gates;
    product.set([0, 32].map((from) => gates.get(netlist.bus('p'), from)));
    if (settings.design === 'remod') {
      this.partialsIn(gates).forEach((partial, role) => gates.set(netlist.bus('held'), partial, 32 * role));
      this.evaluate(faults, controlsFor(settings, out, 1));
    }
    return gates.get(netlist.bus('error')) === 0;
  }

  private partialsIn(gates: Evaluator): number[] {
    return HALVES.map((_, role) => gates.get(gates.netlist.bus('partials'), 32 * role));
  }

  private evaluate(
    faults: readonly NetFault[],
    controls: Record<string, number>,
    alter?: (product: Int32Array) => void,
  ): Evaluator {
    const gates = (this.evaluator ??= new Evaluator(multiplierNetlist(this.settings)));
    for (const [name, value] of Object.entries({ ...controls, x: this.x, y: this.y }))
      gates.set(gates.netlist.bus(name), value);
    gates.run(faults, gates.netlist.bus('product'), alter);
    return gates;
  }
}

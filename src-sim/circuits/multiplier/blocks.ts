/** The multiplier's two building blocks, each with a residue check, small enough to try every input. */
import { Builder } from '../builder.ts';
import { type Bus, Gate, type Netlist } from '../netlist.ts';
import { fullAdder, tree } from '../words.ts';
import { Datapath, SMALLEST } from './datapath.ts';
import { addResidues, multiplyResidues, residueOf, residuesDiffer, rotated } from './residue.ts';

const CHECKER = { id: 'checker', title: 'Residue check', part: 'checker', column: 2 };

export function smallMultiplier(k: number): Netlist {
  const g = new Builder();
  const [x, y] = [g.input('x', SMALLEST), g.input('y', SMALLEST)];
  g.enter({ id: 'operands', title: 'Operand buffers', part: 'buffers', column: 0 });
  const [first, second] = [x, y].map((bus) => bus.map((net) => g.gate(Gate.Buffer, net)));
  const p = new Datapath(g, false).multiply(first, second);
  g.enter(CHECKER);
  const [rx, ry, rp] = [x, y, p].map((bus) => residueOf(g, bus, k));
  return g.finish('mult4', { p, error: [residuesDiffer(g, multiplyResidues(g, rx, ry), rp)] });
}

/** Two 4:2 cells (the paper's Figure 4). The two carries in have weight 1, and the two out weight 4. */
export function compressorSlice(k: number): Netlist {
  const g = new Builder();
  const rows = ['a', 'b', 'c'].map((name) => g.input(name, 2));
  const carriesIn = g.input('carries', 2);
  g.enter({ id: 'slice', title: '2-bit compressor slice', part: 'compressor', column: 1 });
  let carries = carriesIn;
  const sum = [0, 1].map((bit) => {
    const [partial, first] = fullAdder(g, ...rows.map((row) => row[bit]));
    const [result, second] = fullAdder(g, partial, ...carries);
    carries = [first, second];
    return result;
  });
  g.enter(CHECKER);
  const total = (buses: Bus[]): Bus => tree(buses, (a, b) => addResidues(g, a, b));
  const before = total([...rows, ...carriesIn.map((net) => [net])].map((bus) => residueOf(g, bus, k)));
  const after = total([residueOf(g, sum, k), ...carries.map((net) => rotated(residueOf(g, [net], k), 2))]);
  return g.finish('slice', { p: [...sum, ...carries], error: [residuesDiffer(g, before, after)] });
}

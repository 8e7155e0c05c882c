/** Yilmaz, Hower, Ozev and Sorin's multiplier, and the four that they compare it with. */
import { choice, toggle, type Values } from '../../declarations/parameters.ts';
import { Builder } from '../builder.ts';
import { type Bus, Gate, LOW, memoised, type Netlist } from '../netlist.ts';
import { all, choose, differ, masked } from '../words.ts';
import { Datapath, half, HALVES } from './datapath.ts';
import { addResidues, bitsFor, multiplyResidues, residueOf, residuesDiffer, rotated } from './residue.ts';

export const MULTIPLIER_PARAMETERS = {
  design: choice({
    label: 'Design',
    options: {
      selfChecking: 'Self-checking',
      remod: 'REMOD',
      tmr: 'Three and a voter',
      duplicate: 'Two, compared',
      baseline: 'Unprotected',
    },
    default: 'selfChecking',
    help: 'A residue check with a spare quarter, or one of the designs that it is compared with.',
  }),
  pipelined: toggle('Pipelined', 'on', 'Takes a multiplication every cycle. REMOD is never pipelined.'),
  modulus: choice({
    label: 'Modulus',
    options: { 3: '3', 7: '7' } as Record<'3' | '7', string>,
    default: '3',
    help: 'Of the residue check.',
  }),
};

export type MultiplierDesign = Values<typeof MULTIPLIER_PARAMETERS>;

/** The reconfigurable unit that is mapped out at first. */
export const SPARE = 4;
const UNITS = [0, 1, 2, 3, SPARE];

export const isPipelined = ({ design, pipelined }: MultiplierDesign): boolean =>
  pipelined === 'on' && design !== 'remod';

interface Parts {
  g: Builder;
  path: Datapath;
  x: Bus;
  y: Bus;
}

const INPUTS = { id: 'inputs', title: 'Input multiplexers', part: 'multiplexers', column: 0 };
const BUFFERS = { id: 'buffers', title: 'Input buffers', part: 'buffers', column: 0 };
const OUTPUTS = { id: 'outputs', title: 'Output multiplexers', part: 'multiplexers', column: 4 };
const COMPARATOR = { id: 'comparator', title: 'Comparator', part: 'comparator', column: 6 };

function unit({ g, path }: Parts, number: number, [x, y]: Bus[]): Bus {
  const id = `ru${number}`;
  return g.name(`${id}.p`, path.multiply(g.name(`${id}.x`, x), g.name(`${id}.y`, y), id, `RU${number}`));
}

const buffered = (g: Builder, bus: Bus): Bus => bus.map((net) => g.gate(Gate.Buffer, net));

/** The high half, the low half or ground. `select` has a line for each half of X, and then of Y. */
const steered = ({ g, x, y }: Parts, select: Bus): Bus[] =>
  [x, y].map((bus, i) =>
    half(bus, 0).map((net, bit) =>
      g.nand(g.nand(select[2 * i], net), g.nand(select[2 * i + 1], bus[16 + bit])),
    ),
  );

function baseline(parts: Parts): Record<string, Bus> {
  const { g, path, x, y } = parts;
  const partials = HALVES.map(([ofX, ofY], role) => {
    g.enter(BUFFERS);
    return unit(parts, role, [buffered(g, half(x, ofX)), buffered(g, half(y, ofY))]);
  });
  return { p: g.name('product', path.combine(partials)) };
}

/** `swap` exchanges the operands' generators with the product's, to test them. */
function residueCheck({ g, x, y }: Parts, p: Bus, k: number): Record<string, Bus> {
  const [swap] = g.input('swap', 1);
  const words = [x, y, half(p, 0), half(p, 1)];
  const residues = words.map((word, i) => {
    const title = `Residue of ${['X', 'Y', 'P, low', 'P, high'][i]}`;
    g.enter({ id: `residue${i}`, title, part: 'generators', column: 6 });
    return g.name(`residue${i}.r`, residueOf(g, choose(g, swap, word, words[i ^ 2]), k));
  });
  g.enter({ id: 'exchange', title: 'Residue adders', part: 'generators', column: 7 });
  const [exchanged, usual] = [0, 2].map((i) => addResidues(g, residues[i], rotated(residues[i + 1], 32)));
  const [rx, ry] = [0, 1].map((i) => choose(g, swap, residues[i], residues[i + 2]));
  const rp = choose(g, swap, usual, exchanged);
  g.enter({ ...COMPARATOR, title: 'Multiply and compare', column: 8 });
  return { rx, ry, rp, error: [residuesDiffer(g, multiplyResidues(g, rx, ry), rp)] };
}

function selfChecking(parts: Parts, k: number): Record<string, Bus> {
  const { g, path, x, y } = parts;
  const [live, select] = [g.input('live', 4), g.input('select', 4)];
  const products = UNITS.map((number) => {
    g.enter(INPUTS);
    if (number === SPARE) return unit(parts, number, steered(parts, select));
    const operands = [x, y].map((bus, i) => masked(g, live[number], half(bus, HALVES[number][i])));
    return unit(parts, number, operands);
  });
  g.enter(OUTPUTS);
  const partials = live.map((isLive, role) => choose(g, isLive, products[SPARE], products[role]));
  const p = g.name('product', path.combine(partials));
  return { p, ...residueCheck(parts, p, k) };
}

/** Any unit can take any role. The partial products of one pass are held, and compared with those of the next. */
function remod(parts: Parts): Record<string, Bus> {
  const { g, path } = parts;
  const [select, route, held] = [g.input('select', 20), g.input('route', 20), g.input('held', 128)];
  const products = UNITS.map((number) => {
    g.enter(INPUTS);
    return unit(parts, number, steered(parts, select.slice(4 * number, 4 * number + 4)));
  });
  g.enter(OUTPUTS);
  const partials = HALVES.map((_, role) =>
    products[0].map((_, bit) => {
      const [first, ...rest] = products.map((product, number) =>
        g.nand(route[4 * number + role], product[bit]),
      );
      return g.nand(first, all(g, rest));
    }),
  );
  const p = g.name('product', path.combine(partials));
  g.enter({ ...COMPARATOR, title: 'Registers and comparator', column: 5 });
  const earlier = held.map((net) => g.gate(Gate.Latch, net));
  return { p, partials: partials.flat(), error: [differ(g, partials.flat(), earlier)] };
}

function replicated({ g, path, x, y }: Parts, count: number): Record<string, Bus> {
  const [a, b, c] = Array.from({ length: count }, (_, copy) => {
    const [id, title] = [`copy${copy}`, `Copy ${copy}`];
    const partials = HALVES.map(([ofX, ofY]) => {
      g.enter({ ...BUFFERS, id: `${id}.buffers`, title: `${title}: buffers` });
      return path.multiply(buffered(g, half(x, ofX)), buffered(g, half(y, ofY)), id, title);
    });
    return g.name(`${id}.p`, path.combine(partials, id, title));
  });
  g.name('product', a);
  g.enter(count === 2 ? COMPARATOR : { id: 'voter', title: 'Voter', part: 'voter', column: 6 });
  if (count === 2) return { p: a, error: [differ(g, a, b)] };
  return { p: a.map((net, bit) => g.nand(g.nand(net, b[bit]), g.nand(g.or(net, b[bit]), c[bit]))) };
}

const built = memoised((settings: MultiplierDesign): Netlist => {
  const { design, modulus } = settings;
  const g = new Builder();
  const parts = { g, path: new Datapath(g, isPipelined(settings)), x: g.input('x', 32), y: g.input('y', 32) };
  const outputs = {
    baseline: () => baseline(parts),
    selfChecking: () => selfChecking(parts, bitsFor(modulus)),
    remod: () => remod(parts),
    duplicate: () => replicated(parts, 2),
    tmr: () => replicated(parts, 3),
  }[design]();
  return g.finish('multiplier', outputs);
});

/** It multiplies `x` by `y` into `p`. The bus `product` is what the check or the voter is given. */
export const multiplierNetlist = ({ design, pipelined, modulus }: MultiplierDesign): Netlist =>
  built({ design, pipelined, modulus });

/** The unit that takes a role while another is mapped out. REMOD moves every role on by `shift` places. */
export function unitFor(role: number, out: number, shift = 0): number {
  const place = (role + shift) % HALVES.length;
  return place === out ? SPARE : place;
}

/** The values of the multiplexers' select lines. */
export function controlsFor({ design }: MultiplierDesign, out: number, shift = 0): Record<string, number> {
  const selectOf = ([ofX, ofY]: number[]): number => (1 << ofX) | (4 << ofY);
  if (design === 'selfChecking')
    return { live: ~(2 ** out), select: out < SPARE ? selectOf(HALVES[out]) : LOW };
  const spread = (lines: (role: number) => number): number =>
    HALVES.reduce((bits, _, role) => bits | (lines(role) << (4 * unitFor(role, out, shift))), 0);
  return design === 'remod'
    ? { select: spread((role) => selectOf(HALVES[role])), route: spread((role) => 1 << role) }
    : {};
}

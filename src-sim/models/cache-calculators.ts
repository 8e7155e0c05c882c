import { CITATIONS } from '../circuits/citations.ts';
import { memoised } from '../circuits/netlist.ts';
import { choice, integer, type NumberParameter, size } from '../declarations/parameters.ts';
import { InputError } from '../errors.ts';
import { calculator, curve, real, type RealParameter } from './calculator.ts';
import { type BusModel, saturatedPower, simulateBuses, targetMissRatio } from './multi-bus.ts';
import {
  CAM_TRANSISTORS,
  protectionTransistors,
  SRAM_TRANSISTORS,
  TAG_PORTS,
  type TagPorts,
} from './tag-costs.ts';

const MOST_PROCESSORS = 15;

const count = (label: string, unit: string, [min, usual, max]: number[], help: string): NumberParameter =>
  integer({ label, unit, min, default: usual, max, help });
const percentage = (label: string, usual: number, help: string): RealParameter =>
  real({ label, unit: '%', min: 0, max: 100, default: usual, help });
const WAYS = { ...count('Ways', 'ways', [1, 4, 16], 'Lines in a set.'), powerOfTwo: true };
const from = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const multiBus = calculator({
  id: 'multi-bus',
  title: 'Multi-bus system power',
  summary: 'How many processors a few buses can keep busy, with one tag port or two.',
  assumptions:
    'A small queueing simulation. Each processor makes a synthetic reference a cycle; shared lines are written through and updated, private ones written back. Buses are 4 bytes wide, and memory takes 4 cycles.',
  citation: CITATIONS.luo,
  parameters: {
    processors: count('Processors', 'processors', [1, 8, MOST_PROCESSORS], 'Each has one unified cache.'),
    buses: count('Buses', 'buses', [1, 2, 3], 'Any free one takes the head of the queue.'),
    ports: choice({
      label: 'Tag ports',
      options: { single: 'Single', dual: 'Dual', row: 'Dual, conflicts by set' },
      default: 'dual',
      help: 'With a single port, every snoop blocks the processor.',
    }),
    size: size({
      label: 'Cache size',
      min: 2048,
      max: 2 ** 17,
      default: 2 ** 15,
      powerOfTwo: true,
      help: 'Of each cache.',
    }),
    line: size({
      label: 'Line',
      min: 4,
      max: 128,
      default: 16,
      powerOfTwo: true,
      help: 'What a miss fetches.',
    }),
    ways: WAYS,
    shared: percentage('Shared', 100, 'References to shared lines, code among them.'),
    writes: percentage('Writes', 15, 'Of all references.'),
    missRatio: percentage('Miss ratio', 0, "0 takes it from the thesis's table, which ends at 32 KiB."),
    cycles: count(
      'Run length',
      'cycles',
      [1000, 10_000, 50_000],
      'Of each point. Longer runs give smoother curves.',
    ),
  },
  calculate(values) {
    const missRatio = values.missRatio / 100 || targetMissRatio(values);
    if (Number.isNaN(missRatio))
      throw new InputError('the table of miss ratios ends at 32 KiB; give a miss ratio');
    if (missRatio < 1e-4) throw new InputError('the miss ratio must be at least 0.01%');
    const model: BusModel = {
      ...values,
      missRatio,
      shared: values.shared / 100,
      writes: values.writes / 100,
      seed: 1,
    };
    const simulated = memoised(simulateBuses);
    const powerWith =
      (change: Partial<BusModel>) =>
      (processors: number): number =>
        simulated({ ...model, ...change, processors }).power;
    const own = simulated(model);
    const axes = {
      x: { label: 'Processors' },
      y: { label: 'System power (busy processors)' },
      mark: values.processors,
    };
    const counts = [1, 2, 3, 4, 5, 6, 8, 10, 12, MOST_PROCESSORS];
    return {
      figures: [
        { label: 'System power', value: own.power, unit: 'busy processors' },
        { label: 'The most that the buses allow', value: saturatedPower(model), unit: 'busy processors' },
        { label: 'Bus utilisation', value: 100 * own.busUtilisation, unit: '%' },
        { label: 'Misses', value: 100 * own.missRatio, unit: '% of references' },
      ],
      plots: [
        {
          ...axes,
          title: 'Power against processors and buses',
          series: from(1, 3).map((buses) =>
            curve(`${buses} bus${buses > 1 ? 'es' : ''}`, counts, powerWith({ buses })),
          ),
        },
        {
          ...axes,
          title: 'One tag port against two',
          series: (['single', 'dual'] as const).map((ports) =>
            curve(TAG_PORTS[ports], counts, powerWith({ ports })),
          ),
        },
      ],
    };
  },
});

export const tagCosts = calculator({
  id: 'tag-costs',
  title: 'Tag array cost',
  summary: "The transistors that a second port and self-checking add to a cache's tags.",
  assumptions: 'Each tag has two state bits. The error flag, the decoders and the data array are left out.',
  citation: CITATIONS.luo,
  parameters: {
    bits: count('Tag', 'bits', [8, 19, 32], 'Address bits in a tag.'),
    sets: count('Sets', 'sets', [1, 512, 65_536], 'Rows of the array.'),
    ways: WAYS,
    cells: choice({
      label: 'Cells',
      options: { cam: 'CAM', sram: 'SRAM' },
      default: 'cam',
      help: 'The thesis chooses CAM cells.',
    }),
  },
  calculate({ bits, sets, ways, cells }) {
    const perTag = cells === 'cam' ? CAM_TRANSISTORS : SRAM_TRANSISTORS;
    const tags = sets * ways;
    const protection = protectionTransistors(tags, ways);
    const over =
      (ports: TagPorts, more = 0) =>
      (length: number): number =>
        100 * ((perTag[ports](length) + more / tags) / perTag.single(length) - 1);
    const options = {
      'Second port': over('dual'),
      Protection: over('single', protection),
      Both: over('dual', protection),
      'Two copies': over('duplicate'),
    };
    return {
      figures: [
        { label: 'With a single port', value: tags * perTag.single(bits), unit: 'transistors', decimals: 0 },
        ...Object.entries(options).map(([label, cost]) => ({ label, value: cost(bits), unit: '% more' })),
      ],
      plots: [
        {
          title: 'Overhead against tag length',
          x: { label: 'Tag (bits)' },
          y: { label: 'Transistors over a single port (%)' },
          series: Object.entries(options).map(([label, cost]) => curve(label, from(8, 32), cost)),
          mark: bits,
        },
      ],
    };
  },
});

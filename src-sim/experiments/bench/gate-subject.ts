import { Evaluator } from '../../circuits/evaluator.ts';
import { listFaults, type NetFault, type NetModel, readNetFault } from '../../circuits/net-faults.ts';
import { type Bus, HIGH } from '../../circuits/netlist.ts';
import { drawsFor } from '../../state/random.ts';
import { blame } from '../blame.ts';
import { GateRuns } from './gate-runs.ts';
import type { Harness, Put } from './harness.ts';
import type { Operands, Probe, Subject, Verdict } from './subject.ts';

export interface GateSettings {
  model: NetModel;
  vectors: number;
  seed: number;
}

function valueOn(gates: Evaluator, bus: Bus): bigint {
  let value = 0n;
  for (let from = 0; from < bus.length; from += 32)
    value |= BigInt(gates.get(bus, from) >>> 0) << BigInt(from);
  return value;
}

function apply(gates: Evaluator, bus: Bus, value: bigint): void {
  for (let from = 0; from < bus.length; from += 32)
    gates.set(bus, Number(BigInt.asIntN(32, value >> BigInt(from))), from);
}

/** The first pass, and the one that gives the alarm. */
function passesOf(harness: Harness, values: bigint[], faults: NetFault[]): Evaluator[] {
  const { netlist, operands, controls = {}, recheck } = harness;
  const pass = (settings: Record<string, number>, earlier?: Evaluator): Evaluator => {
    const gates = new Evaluator(netlist);
    operands.forEach(({ bus }, i) => apply(gates, bus, values[i]));
    for (const [name, value] of Object.entries(settings)) gates.set(netlist.bus(name), value);
    if (recheck && earlier) apply(gates, recheck.to, valueOn(earlier, recheck.from));
    gates.run(faults);
    return gates;
  };
  const first = pass(controls);
  return [first, recheck ? pass(recheck.controls, first) : first];
}

function probe(harness: Harness, written: string, typed: Operands): Probe {
  const { netlist, result, alarm, checked = HIGH } = harness;
  const faults = written.trim() === '' ? [] : [blame(['fault'], () => readNetFault(netlist, written))];
  const values = harness.operands.map(({ name, read }) => blame([name], () => read(typed[name])));
  const [right, actual] = [[], faults].map((some) => passesOf(harness, values, some));
  const isWrong = valueOn(right[0], result) !== valueOn(actual[0], result);
  const objects = ([, last]: Evaluator[]): boolean => valueOn(last, alarm ?? []) !== 0n;
  const silent: Verdict = !isWrong
    ? 'masked'
    : !alarm
      ? 'detected'
      : right[0].get([checked])
        ? 'escaped'
        : 'unchecked';
  const known = objects(actual) ? (isWrong ? 'detected' : 'falseAlarm') : silent;
  const rows = harness.shown.map(({ label, bus, show }) => ({
    label,
    right: show(valueOn(right[0], bus)),
    actual: show(valueOn(actual[0], bus)),
  }));
  const [quiet, raised] = [right, actual].map((passes) => (objects(passes) ? 'raised' : 'quiet'));
  const wrong = netlist.sites.filter((net) =>
    right.some((gates, i) => gates.get([net]) !== actual[i].get([net])),
  );
  return {
    verdict: actual.some(({ wasUnknown }) => wasUnknown) ? 'unknown' : known,
    rows: alarm?.length ? [...rows, { label: 'Alarm', right: quiet, actual: raised }] : rows,
    disturbed: [...new Set(wrong.map((net) => netlist.blocks[netlist.nets[net].block].id))],
    story: [],
    ...(faults.length > 0 && harness.follow?.(faults[0], values)),
  };
}

/** Uniform operands are enumerated if there are no more of them than the vectors asked for. */
export function gateSubject(harness: Harness, { model, vectors: asked, seed }: GateSettings): Subject {
  const { netlist, operands } = harness;
  const inputs = operands.flatMap(({ bus }) => bus);
  const isExhaustive = !harness.draw && 2 ** inputs.length <= asked;
  const vectors = isExhaustive ? 2 ** inputs.length : asked;
  const uniform = (vector: number, put: Put): void => {
    const below = drawsFor(seed, vector);
    for (let from = 0; from < inputs.length; from += 32)
      put(inputs, isExhaustive ? vector : below(2 ** 32), from);
  };
  const draw = harness.draw ?? uniform;
  const faults = listFaults(netlist, model);
  let runs: GateRuns | undefined;
  return {
    netlist,
    blocks: netlist.sizes(),
    measure: harness.alarm ? 'results' : 'faults',
    vectors,
    isExhaustive,
    operands: operands.map(({ name, label, help, options }) => ({ name, label, help, options })),
    faultCount: faults.count,
    faultAt(place) {
      const { name, block } = faults.at(place);
      return { name, block: netlist.blocks[block].id };
    },
    facts: () => [],
    simulate: (names) =>
      (runs ??= new GateRuns(harness, draw)).run(
        names.map((name) => readNetFault(netlist, name)),
        vectors,
      ),
    operandsOf(vector) {
      const gates = new Evaluator(netlist);
      draw(vector, (bus, value, from) => gates.set(bus, value, from));
      gates.run();
      return Object.fromEntries(
        operands.map(({ name, bus, show }) => [name, show(valueOn(gates, bus)).split(' ')[0]]),
      );
    },
    probe: (fault, typed) => probe(harness, fault, typed),
  };
}

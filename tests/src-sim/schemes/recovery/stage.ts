/** Small scripted programs for the papers' scenarios, and ways to look at the machine that runs them. */
import { STATE_LETTERS } from '#simulator';
import { assemble, wait } from '../../../support/assembly.ts';
import { start } from '../../../support/runs.ts';

export const store = (name, value) => `la t0, ${name}; li t1, ${value}; sw t1, 0(t0)`;
/** Into s0. */
export const load = (name) => `la t0, ${name}; lw s0, 0(t0)`;
export const save = (name) => `la t0, ${name}; sw s0, 0(t0)`;
export const add = (name) => `la t0, ${name}; li t1, 1; amoadd.w s0, t1, (t0)`;
export const repeat = (count, text) => `li t5, ${count}; 98: ${text}; addi t5, t5, -1; bnez t5, 98b`;
export const PRINT = 'print s0';
/** Prints a dot. Output makes a core of a local scheme start a checkpoint. */
export const CHECKPOINT = 'li a0, 46; li a7, 11; ecall';
export const EXIT = 'exit zero';

/**
 * `roles` gives each core its steps, as `{ cycle: assembly }`; a step comes a little after its cycle. Each of the
 * `variables` has 128 bytes to itself, after which comes `data`.
 */
export function script(roles, variables = {}, data = '') {
  const parts = Object.entries(roles).map(([core, steps]) => {
    const times = Object.keys(steps).map(Number);
    const body = times.map((time, i) => `${wait(Math.max(3, time - (times[i - 1] ?? 0)))}\n${steps[time]}`);
    return `li t0, ${core}; bne s1, t0, 97f\n${body.join('\n')}\nj park\n97:`;
  });
  const words = Object.entries(variables).map(([name, value]) => `.balign 128\n${name}: .word ${value}`);
  return assemble(
    `csrr s1, mhartid\n${parts.join('\n')}\npark: wfi; j park\n.data\n${words.join('\n')}\n.balign 128\n${data}`,
  );
}

/** Only the assumed detector makes anything of this fault, which changes nothing. */
export const alarmAt = (cycle, core = 0) => ({ site: 'core.register', index: 0, bit: 0, core, cycle });
export const AT_ONCE = { kind: 'assumed', latency: 0 };

export function stage(elf, written) {
  const run = start(elf, written);
  const { machine } = run.simulation;
  const { nodes, memory, directory } = machine.hierarchy;
  const addressOf = (name) =>
    (typeof name === 'number' ? name : machine.program.executable.symbols.addressOf(name)) | 0;
  const wordOf = (array, entry, offset) => new DataView(array.copyOf(entry).buffer).getInt32(offset, true);
  const view = {
    run,
    machine,
    addressOf,
    finish: () => run.finish(),
    until(cycle) {
      run.advance(cycle - machine.cycle);
      return view;
    },
    /** Stops within a quantum of when `isDone` first holds. */
    when(isDone) {
      while (!isDone() && !machine.ending) run.advance(1);
      return view;
    },
    stat: (name, core) =>
      core === undefined ? machine.statistics.total(name) : machine.statistics.perCore()[name][core],
    array: (name, core = 0) => machine.state.arrays.get(name)[core],
    piece: (name) => machine.state.snapshot().get(name),
    /** A word of main memory, or of an array beside it. */
    memory: (name, offset = 0, array = memory.blocks) =>
      wordOf(array, memory.entryOf(addressOf(name)), (addressOf(name) & (memory.blockSize - 1)) + offset),
    /** Each L1's copy, as `core: state value`. */
    copies: (name) =>
      nodes.flatMap(({ l1d }, core) => {
        const slot = l1d.find(addressOf(name));
        return slot < 0 ? [] : `${core}: ${STATE_LETTERS[l1d.stateAt(slot)]} ${wordOf(l1d.data, slot, 0)}`;
      }),
    owner: (name) => directory.open(addressOf(name)) && directory.owner,
    events: (label) => machine.timeline.events.filter((event) => event.label === label),
    /** Who took part in each. */
    groups: (label) => view.events(label).map(({ cores, core }) => (cores ?? [core]).toSorted().join('')),
  };
  return view;
}

import type { Core } from '../core/core.ts';
import { NO_OWNER } from '../memory/directory.ts';
import { Purpose } from '../memory/legs.ts';
import { isOwner, LineState } from '../memory/protocol.ts';
import { listed, plural } from '../text.ts';
import type { Deadlock } from './ending.ts';
import type { Machine } from './machine.ts';

const MOST_GROUPS = 6;

function describeMiss({ hierarchy, program }: Machine, core: Core): string {
  const { controller, instructions } = core.data.caches;
  const { miss } = controller;
  const block = miss.isOpen ? miss.block : instructions.fill.awaited[0];
  const name = `block ${program.executable.symbols.describe(block)}`;
  if (miss.isOpen && miss.grant !== LineState.Invalid)
    return `${plural(miss.acknowledgements, 'acknowledgement')} for ${name}`;
  const owner = hierarchy.nodes.findIndex(({ outer }) =>
    outer.caches.some((cache) => cache.find(block) >= 0 && isOwner(cache.stateAt(cache.find(block)))),
  );
  const what = !miss.isOpen
    ? 'the instructions of'
    : miss.purpose === Purpose.Upgrade
      ? 'permission to write'
      : 'the data of';
  return `${what} ${name} (home node ${hierarchy.fabric.placement.homeOf(block)}, owned by ${owner === NO_OWNER ? 'no cache' : `core ${owner}`})`;
}

function describeWait(machine: Machine, core: Core): string {
  const where = machine.program.executable.symbols.describe(core.hart.pc[0]);
  switch (core.progress.status) {
    case 'asleep':
      return `asleep at ${where}`;
    case 'halted':
      return `stopped in \`j .\` at ${where}`;
    case 'dead':
      return 'dead';
    case 'running':
      return `spinning at ${where}`;
    default:
      return `waiting at ${where} for ${describeMiss(machine, core)}`;
  }
}

/** What to do about a hang in which cores take a line from each other between `lr.w` and `sc.w`, if it is one. */
export function livelockRemedy({ cores, cycle, config, hierarchy }: Machine): string | null {
  const running = cores.filter(({ progress }) => progress.status === 'running');
  const starved = running.filter(({ data }) => data.reservations.isStarved(cycle)).map(({ id }) => `${id}`);
  if (starved.length === 0 || running.length < 2 || !hierarchy.holds.coversReservations) return null;
  const who = `core${starved.length > 1 ? 's' : ''} ${listed(starved, 'and')}`;
  const hold = plural(config.coherence.reservationHold, 'cycle');
  return `Every sc.w of ${who} fails, because another core takes the line after the lr.w. Raise machine.coherence.reservationHold, which keeps it for ${hold}`;
}

/** What each core waits for, when none of them can ever go on. Those that wait for the machine come first. */
export function deadlockOf(machine: Machine): Deadlock {
  const started = machine.cores.filter(({ progress }) => progress.status !== 'unused');
  const rank = ({ progress }: Core): number =>
    ['asleep', 'running', 'halted', 'blocked', 'dead'].indexOf(progress.status);
  const groups = new Map<string, number[]>();
  for (const core of [...started].sort((a, b) => rank(b) - rank(a))) {
    const wait = describeWait(machine, core);
    groups.set(wait, [...(groups.get(wait) ?? []), core.id]);
  }
  const lacksExit = started.some(
    ({ progress }) => progress.status === 'halted' || (progress.status === 'running' && started.length === 1),
  );
  return {
    waits: [...groups].map(([what, cores]) => ({ cores, what })),
    remedy:
      livelockRemedy(machine) ??
      (lacksExit ? 'To end a run, call exit(), make ecall 93, or write 1 to tohost' : null),
  };
}

export function describeDeadlock({ waits, remedy }: Deadlock): string {
  const parts = waits.map(({ cores, what }) => {
    const who =
      cores.length === 1 ? `core ${cores[0]} is` : cores.length > 8 ? `${cores.length} cores are` : '';
    return `${who || `cores ${listed(cores.map(String), 'and')} are`} ${what}`;
  });
  const list = parts.slice(0, MOST_GROUPS).join('; ') + (parts.length > MOST_GROUPS ? '; and others' : '');
  return remedy ? `the program never exits: ${list}. ${remedy}` : `deadlock: ${list}`;
}

import { stringify } from 'yaml';
import { grouped, hex } from '../../src-sim/text.ts';
import { tellOtherVersion } from './follow.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table, tell } from './print.ts';
import { resultRows } from './report.ts';
import { INTERRUPTED, onStop } from './stopping.ts';

export async function replayCommand(id: string, options: CommonOptions & { trial?: number }): Promise<void> {
  const { result, warnings, ...story } = await withLab(options, async (lab) => {
    onStop(() => (lab.close(), process.exit(INTERRUPTED)));
    tellOtherVersion(await lab.api.getRun(id));
    return lab.api.replay(id, options.trial);
  });
  for (const warning of warnings) tell(`faultline: ${warning}`);
  if (options.json) return printJson({ ...result, ...story, warnings });
  const { experiment, consumer, spread } = story;
  const events = result.events.slice(0, 20).map(({ cycle, kind, source, core, text }) => ({
    cycle,
    row: [kind, `${source}${core === undefined ? '' : `, core ${core}`}: ${text}`],
  }));
  if (consumer) {
    const { cycle, core, pc, disassembly, what, right, wrong } = consumer;
    events.push({
      cycle,
      row: [
        'first use',
        `core ${core} at ${consumer.function ?? hex(pc)}, "${disassembly}": its ${what} is ${wrong}, not ${right}`,
      ],
    });
  }
  print(`${experiment.name}\n`);
  print(
    table([
      ['cycle', 'what happened'],
      ...events.sort((a, b) => a.cycle - b.cycle).map(({ cycle, row }) => [grouped(cycle), row.join(': ')]),
    ]),
  );
  if (!consumer && result.reference) print('No instruction used a wrong value.');
  const rows = spread.map(({ cycle, registers, bytes, places }) => [
    grouped(cycle),
    registers
      .flatMap((count, core) => (count > 0 ? `${count} on core ${core}` : []))
      .slice(0, 4)
      .join(', ') || 'none',
    bytes > 0 ? `${grouped(bytes)}: ${places.map(({ symbol }) => symbol).join(', ')}` : 'none',
  ]);
  const changes = rows.filter(
    (row, i) => i === 0 || i === rows.length - 1 || String(row.slice(1)) !== String(rows[i - 1].slice(1)),
  );
  if (changes.length > 0)
    print(`\n${table([['cycle', 'registers that differ', 'bytes of memory that differ'], ...changes])}`);
  print(
    `\n${table(resultRows(result))}\n\n# To run it again\n${stringify({ faults: experiment.faults }, { collectionStyle: 'flow', lineWidth: 0 }).trimEnd()}`,
  );
}

/** The command line. Exit status: 0 when the work was carried out, 2 for bad input, 1 for a failure of ours. */
import { Command, CommanderError } from 'commander';
import { InputError } from '../../src-sim/errors.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import { readWord } from '../command-words.ts';
import { endWithLauncher } from '../lifeline.ts';
import { ccCommand } from './cc.ts';
import { circuitCommand, type CircuitFlags } from './circuit.ts';
import { collectCommand, type CollectFlags, submitCommand, type SubmitFlags } from './cluster.ts';
import { desktopCommand } from './desktop.ts';
import { exportCommand, type ExportOptions } from './export.ts';
import { importCommand } from './import.ts';
import { compareCommand, showCommand } from './library.ts';
import { listCommand, LISTS } from './list.ts';
import type { CommonOptions } from './node-lab.ts';
import { tell } from './print.ts';
import { replayCommand } from './replay.ts';
import { resumeCommand, runCommand, type RunOptions } from './run.ts';
import { studyCommand } from './study.ts';
import { cancelCommand, deleteCommand, restoreCommand } from './tidying.ts';

const BAD_INPUT = 2;

endWithLauncher();

const words = process.argv.slice(2);
const split = words.includes('--') ? words.indexOf('--') : words.length;
const program = new Command('faultline');
const common = (): CommonOptions => program.opts();

const workCommand = (name: string): Command =>
  program
    .command(name)
    .option(
      '--workers <count>',
      'simulator processes for a campaign or sweep; one for each host core if absent',
    )
    .option('--no-accelerate', 'simulate every trial from start to end');

const withSettings = (command: Command): Command =>
  command.option(
    '--set <path=value>',
    'change a setting, with the value in YAML; "faultline list parameters" shows them',
    (value: string, earlier: string[] = []) => [...earlier, readWord(value)],
  );

const withDraftOptions = (command: Command): Command =>
  withSettings(command)
    .option('--preset <id>', 'start from a preset machine')
    .option('--workload <id>', 'run a built-in workload')
    .option('--stdin <file>', "the program's standard input; - is our own")
    .option(
      '--directory <path>',
      "where the experiment's relative paths lead; its file's folder, or here, if absent",
      readWord,
    )
    .option('--from <id>', 'run a saved run again, with the program saved in it')
    .option('--dry-run', 'check it and show its size, and run nothing');

program
  .description(
    'A laboratory for fault-tolerant multiprocessors. With no command, opens the desktop application.',
  )
  .version(SIMULATOR_VERSION)
  .option('--json', 'print the result as JSON')
  .option('--library <file>', 'the library of saved runs')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (text) => tell(`faultline: ${text.replace(/^error: /, '').trimEnd()}`) })
  .exitOverride();

program
  .command('open', { isDefault: true, hidden: true })
  .allowExcessArguments()
  .action(async (_, { args }: Command) => {
    const names = program.commands.map((command) => command.name()).slice(1);
    if (args.length > 0)
      throw new InputError(`unknown command "${args[0]}"; the commands are ${names.join(', ')}`);
    process.exitCode = await desktopCommand(common());
  });

withDraftOptions(workCommand('run'))
  .description('run an experiment file or an ELF program: one run, a campaign, a sweep or a bench run')
  .usage('[options] [file] [-- arguments for the program]')
  .argument('[file]', 'an experiment in YAML or JSON, an ELF program, or a netlist ending in .bench')
  .option('--circuit <id>', 'run a circuit on the bench; "faultline list circuits" shows them')
  .option('--no-save', 'leave the library alone')
  .action(async (file: string | undefined, options: RunOptions) => {
    process.exitCode = await runCommand(file, words.slice(split + 1), { ...common(), ...options });
  });

withSettings(program.command('circuit'))
  .description('show a circuit, take operands through it with a fault, or write it as Verilog')
  .argument('<circuit>', 'as "faultline list circuits" shows them, a .bench file, or a bench experiment')
  .argument('[operands...]', 'such as x=5 y=0x40007')
  .option('--fault <name>', 'such as "ru2.p0 stuck-at-1"')
  .option('--vector <number>', "take the other operands from this one of the bench's vectors")
  .option('--list-faults', 'name every fault of the chosen model')
  .option('--verilog', 'print the netlist, with the fault if one is given')
  .action((what: string, operands: string[], options: CircuitFlags) =>
    circuitCommand(what, operands, { ...common(), ...options }),
  );

program
  .command('cc')
  .description('compile C for the machine with the installed RISC-V GCC and our pthreads runtime')
  .usage('SOURCES... -o OUT [flags for GCC]')
  .allowUnknownOption()
  .allowExcessArguments()
  .action(async (_, { args }: Command) => {
    process.exitCode = await ccCommand(args, common());
  });

program
  .command('serve')
  .description('serve the screens on loopback and print the address to open')
  .option('--port <number>', 'the port; any free one if absent')
  .action(async (options: { port?: string }) =>
    (await import('./serve.ts')).serveCommand({ ...common(), ...options }),
  );

program
  .command('list')
  .description('list what there is')
  .argument('<what>', Object.keys(LISTS).join(', '))
  .action((what: string) => listCommand(what, common()));

program
  .command('show')
  .description('show a saved run')
  .argument('<id>', "a run's id, or the start of it")
  .action((id: string) => showCommand(id, common()));

program
  .command('compare')
  .description('compare saved runs')
  .argument('<ids...>', 'the first is the baseline')
  .action((ids: string[]) => compareCommand(ids, common()));

workCommand('resume')
  .description('go on with a campaign or sweep that was stopped, or extend it')
  .argument('<id>')
  .option('--trials <total>', 'make this the number of trials; it cannot be less than those that are saved')
  .option('--precision <share>', 'for a campaign by precision: go on to this one, such as 0.5%')
  .option('--relative-precision <share>', 'or to this half-width over the estimate, such as 10%')
  .option('--budget <trials>', 'for a campaign by precision: make this the most trials that it may take')
  .action(async (id: string, options: object) => {
    process.exitCode = await resumeCommand(id, { ...common(), ...options });
  });

program
  .command('cancel')
  .description('give up a campaign, sweep or bench run that is paused or interrupted')
  .argument('<id>')
  .action((id: string) => cancelCommand(id, common()));

program
  .command('delete')
  .description('take saved runs out of the library; "restore" undoes it')
  .argument('<ids...>')
  .action((ids: string[]) => deleteCommand(ids, common()));

program
  .command('restore')
  .description('put deleted runs back in the library')
  .argument('<ids...>', '"faultline list deleted" shows them, and how long each is kept')
  .action((ids: string[]) => restoreCommand(ids, common()));

withDraftOptions(program.command('submit'))
  .description('run a campaign or sweep as a Slurm job array, or write a job folder to carry to a cluster')
  .usage('[options] [file] [-- options for sbatch]')
  .argument('[file]', 'an experiment in YAML or JSON')
  .option('--folder <path>', 'where to make the job folder, which the nodes must see; here if absent')
  .option('--shards <count>', 'tasks of the array; by the size of the work if absent')
  .option('--at-once <count>', 'the most shards that run at one time')
  .option('--export', 'only write the job folder')
  .option('--no-accelerate', 'simulate every trial from start to end')
  .showHelpAfterError('Options for sbatch go after "--", as in: faultline submit FILE -- --partition=short')
  .action(async (file: string | undefined, options: SubmitFlags) => {
    process.exitCode = await submitCommand(file, words.slice(split + 1), { ...common(), ...options });
  });

program
  .command('collect')
  .description('merge what a cluster has finished into the library, and offer to resubmit what failed')
  .usage('[options] <id> [-- more options for sbatch]')
  .argument('<id>', 'as "faultline submit" printed it, or a job folder')
  .option('--folder <path>', 'where the job folder is now, if it has moved')
  .option('--resubmit', 'submit the shards that failed, without asking')
  .option('--cancel', 'cancel the shards that wait or run')
  .action(async (id: string, options: CollectFlags) => {
    process.exitCode = await collectCommand(id, words.slice(split + 1), { ...common(), ...options });
  });

program
  .command('replay')
  .description("run a campaign's trial, or a saved run, again and follow its fault")
  .argument('<id>')
  .option('--trial <number>', 'counted from 0')
  .action((id: string, options: object) => replayCommand(id, { ...common(), ...options }));

program
  .command('export')
  .description('write runs, campaigns or sweeps as a table, or as a bundle for another library')
  .argument('<ids...>')
  .option(
    '--table <name>',
    'runs, sites, trials or census; if absent, trials for campaigns and runs for the rest',
  )
  .option(
    '--format <name>',
    "csv, json or bundle; if absent, by the file's ending (.faultline for a bundle), else csv",
  )
  .option('--bom', 'start CSV with a byte-order mark, which Excel needs to read accents')
  .option('-o, --output <file>', 'standard output if absent')
  .action((ids: string[], options: ExportOptions) => exportCommand(ids, { ...common(), ...options }));

program
  .command('import')
  .description('add the runs, campaigns and sweeps of a bundle to the library')
  .argument('<file>', 'made by "faultline export"')
  .action((file: string) => importCommand(file, common()));

program
  .command('study')
  .description("reproduce a paper's results, and set them beside the published ones")
  .argument('<id>', '"faultline list studies" shows them')
  .option('--quick', 'use smaller runs, and finish within a minute')
  .action((id: string, options: { quick?: boolean }) => studyCommand(id, { ...common(), ...options }));

// The reader has all that it wants, as with `| head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync(words.slice(0, split), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else if (error instanceof InputError) {
    for (const line of error.message.split('\n')) tell(`faultline: ${line}`);
    process.exitCode = BAD_INPUT;
  } else {
    tell(`faultline failed: ${error instanceof Error ? error.stack : String(error)}`);
    process.exitCode = 1;
  }
}

import { readFileSync } from 'node:fs';
import { resolveExperiment, Run } from '../../dist/library.js';

const { elf, args, experiment } = JSON.parse(process.argv[2]);
const inputs = { name: elf, elf: readFileSync(elf), args, stdin: new Uint8Array(), files: [] };
const start = performance.now();
const resolved = resolveExperiment({ ...experiment, workload: { elf } });
const { coreStats, outcome } = new Run(resolved, inputs).finish();
// Replicas' instructions are a scheme's cost, not its work.
const instructions = coreStats.instructions
  .slice(0, resolved.machine.cores)
  .reduce((sum, count) => sum + count);
const executed = coreStats.instructions.reduce((sum, count) => sum + count);
const seconds = (performance.now() - start) / 1000;
console.log(
  JSON.stringify({ instructions, executed, outcome, seconds, bytes: 1024 * process.resourceUsage().maxRSS }),
);

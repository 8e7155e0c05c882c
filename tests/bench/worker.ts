import { readFileSync } from 'node:fs';
import { resolveExperiment, Run } from '../../dist/library.js';

const { elf, args, experiment } = JSON.parse(process.argv[2]);
const inputs = { name: elf, elf: readFileSync(elf), args, stdin: new Uint8Array(), files: [] };
const start = performance.now();
const { instructions, outcome } = new Run(
  resolveExperiment({ ...experiment, workload: { elf } }),
  inputs,
).finish();
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ instructions, outcome, seconds, bytes: 1024 * process.resourceUsage().maxRSS }));

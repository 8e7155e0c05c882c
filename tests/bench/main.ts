/** `npm run bench [-- PART... ROUNDS]`: speed as ratios within one run, and peak memory. */
import { cpus } from 'node:os';
import { benchCampaigns } from './campaigns.ts';
import { benchCircuits } from './circuits.ts';
import { benchSchemes } from './schemes.ts';
import { benchSpeed } from './speed.ts';

const PARTS = {
  speed: benchSpeed,
  schemes: benchSchemes,
  campaigns: benchCampaigns,
  circuits: benchCircuits,
};

const words = process.argv.slice(2);
const rounds = Number(words.find((word) => Number(word) > 0) ?? 3);
const chosen = words.filter((word) => !(Number(word) > 0));
const unknown = chosen.find((word) => !(word in PARTS));
if (unknown)
  throw new Error(`There is no benchmark "${unknown}"; choose from ${Object.keys(PARTS).join(', ')}`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}; medians of ${rounds}`);
for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  console.log(`\n${part}`);
  await PARTS[part](rounds);
}

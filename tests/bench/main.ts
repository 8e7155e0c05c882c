/** `npm run bench [-- PART... SCHEME... ROUNDS]`: speed as ratios within one run, and peak memory. */
import { cpus } from 'node:os';
import { CATALOGUE } from '../../dist/library.js';
import { benchAgreement } from './agreement.ts';
import { benchCampaigns } from './campaigns.ts';
import { benchCircuits } from './circuits.ts';
import { benchLibrary } from './library.ts';
import { benchPrecision } from './precision.ts';
import { benchSchemes } from './schemes.ts';
import { benchScreens } from './screens.ts';
import { benchSpeed } from './speed.ts';

const PARTS = {
  speed: benchSpeed,
  schemes: benchSchemes,
  campaigns: benchCampaigns,
  precision: benchPrecision,
  agreement: benchAgreement,
  circuits: benchCircuits,
  library: benchLibrary,
  screens: benchScreens,
};

const words = process.argv.slice(2);
const rounds = Number(words.find((word) => Number(word) > 0) ?? 3);
const schemes = words.filter((word) => CATALOGUE.schemes.some(({ id }) => id === word));
const chosen = words.filter((word) => !(Number(word) > 0) && !schemes.includes(word));
const unknown = chosen.find((word) => !(word in PARTS));
if (unknown)
  throw new Error(`There is no benchmark "${unknown}"; choose from ${Object.keys(PARTS).join(', ')}`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}; medians of ${rounds}`);
for (const part of chosen.length > 0 ? chosen : schemes.length > 0 ? ['schemes'] : Object.keys(PARTS)) {
  console.log(`\n${part}`);
  await PARTS[part](rounds, schemes);
}

/** Access patterns whose traffic the paper works out, driven through the simulated caches, directory and network. */
import { RandomStream } from '../../state/random.ts';
import { MemoryDriver } from '../driver.ts';

const BLOCK = 64;
const BASE = 0x8000_0000 | 0;

/** The paper's formulas assume MSI, with an owner's data passing through the shared cache. */
function driverOf(cores: number, coherence: object, more: object = {}): MemoryDriver {
  return new MemoryDriver({
    cores,
    l1i: { size: 128, ways: 1 },
    l1d: { size: '4 KiB' },
    llc: { size: '1 MiB' },
    coherence: { kind: 'directory', protocol: 'msi', forwarding: 'home', ...coherence },
    network: { topology: 'mesh' },
    ...more,
  });
}

export interface Traffic {
  bytes: number;
  byteHops: number;
  invalidations: number;
}

function perMiss(driver: MemoryDriver, accesses: () => void): Traffic {
  const grown = driver.measure(accesses);
  const misses = grown('coherence.requests');
  return {
    bytes: grown('traffic.bytes') / misses,
    byteHops: grown('traffic.byteHops') / misses,
    invalidations: grown('coherence.invalidations') + grown('coherence.uselessInvalidations'),
  };
}

/** One core streams through memory, with its cache already full of lines like those that it brings. */
export function streamingTraffic(isWrite: boolean, evictionNotice: 'explicit' | 'silent'): Traffic {
  const driver = driverOf(16, { evictionNotice });
  const stream = (from: number): void => {
    for (let block = from; block < from + 1000; block++) {
      if (isWrite) driver.store(0, BASE + BLOCK * block, block);
      else driver.load(0, BASE + BLOCK * block);
    }
  };
  stream(0);
  return perMiss(driver, () => stream(1000));
}

/** A steady round in which `readers` cores, spread evenly, read a block and the last core writes it. */
export function sharingTraffic(
  cores: number,
  readers: number,
  sharers: 'exact' | 'coarse' = 'exact',
): Traffic {
  const driver = driverOf(cores, { sharers });
  const round = (): void => {
    for (let reader = 0; reader < readers; reader++)
      driver.load(Math.floor((reader * cores) / readers), BASE);
    driver.store(cores - 1, BASE, 1);
  };
  round();
  return perMiss(driver, round);
}

/** The share of shared-cache misses that recall, when eight fully associative private caches read fresh random blocks. */
export function simulatedRecallRate(ways: number, ratio: number, misses: number): number {
  const [cores, lines] = [8, 64];
  const driver = driverOf(
    cores,
    {},
    {
      l1d: { size: lines * BLOCK, ways: lines, replacement: 'random' },
      llc: { size: ratio * cores * lines * BLOCK, ways, replacement: 'random' },
    },
  );
  const random = new RandomStream(driver.state, 1, 'blocks');
  const read = (count: number): void => {
    for (let miss = 0; miss < count; miss++)
      driver.load(random.below(cores), (BLOCK * random.below(2 ** 26)) | 0);
  };
  read(10 * ratio * cores * lines);
  const grown = driver.measure(() => read(misses));
  return grown('llc.recalls') / grown('llc.misses');
}

/** Sharer bits over data bits in the shared cache of a machine as built. */
export function sharerStorage(cores: number): number {
  const { directory, llc } = driverOf(cores, {}).hierarchy;
  return (directory?.sharers.width ?? NaN) / (llc?.data.width ?? NaN);
}

import type { Fault } from '../../faults/fault.ts';
import { completeFault, type Draw } from '../../faults/sampling.ts';
import { storageOf } from '../../faults/sites.ts';
import { faultProblems } from '../../faults/targets.ts';
import { drawsFor } from '../../state/random.ts';
import { type Simulation, total } from '../simulation.ts';
import type { Campaign, Stratum, Survey } from './survey.ts';
import { modelFault } from './targets.ts';

/** The place in `weights` of a point drawn uniformly from all of them. */
function drawPlace(weights: number[], draw: Draw): number {
  let point = draw(total(weights));
  return weights.findIndex((weight) => (point -= weight) < 0);
}

function drawOccurrence(fault: Fault, strata: Stratum[], marks: number[], draw: Draw): Fault {
  const place = drawPlace(
    strata.map(({ bits, counts }) => Math.max(1, bits) * total(counts)),
    draw,
  );
  if (place < 0) return { ...fault, cycle: Number.MAX_SAFE_INTEGER };
  const { core, firstBit, bits, counts } = strata[place];
  const part = drawPlace(counts, draw);
  const bit = bits > 0 ? firstBit + draw(bits - (fault.width ?? 1) + 1) : undefined;
  // A fault that lasts counts its duration from its cycle, so that is drawn in place of an occurrence.
  if (fault.duration === undefined)
    return { ...fault, core, bit, cycle: marks[part], index: draw(counts[part]) };
  return { ...fault, core, bit, cycle: marks[part] + draw(marks[part + 1] - marks[part]) };
}

/** The fault of a trial. Trials go round the sites, and each depends only on the experiment and its own number. */
export function faultOfTrial(
  { machine, sites }: Simulation,
  { campaign, seed, measure }: Campaign,
  survey: Survey,
  trial: number,
): Fault {
  const { window, pages } = survey;
  const space = survey.sites[trial % survey.sites.length];
  const site = sites.filter(({ id }) => id === space.id)[0];
  const draw = drawsFor(seed, trial);
  const pick = <T>(items: T[]): T | undefined => items[draw(items.length)];
  const model: Fault = { ...modelFault(campaign, site), from: measure === 'region' ? 'start' : undefined };
  const core = site.isPerCore || space.strata ? pick(campaign.cores) : undefined;
  if (campaign.meanInterval)
    return { ...model, core, cycle: window.from, meanInterval: campaign.meanInterval, stream: trial };
  if (space.strata) return drawOccurrence(model, space.strata, [...survey.marks, window.to], draw);
  const isByBlock = site.kind === 'storage' && storageOf(machine, site.id).isByBlock;
  for (;;) {
    const index = isByBlock
      ? (pick(pages) ?? 0) + draw(machine.hierarchy.memory.blocks.pageEntries)
      : undefined;
    const fault = completeFault(
      machine,
      site,
      { ...model, core, index, cycle: window.from + draw(window.to - window.from) },
      draw,
    );
    // Adjacent bits can run off the end of an interleaved row.
    if (!fault.width || faultProblems(machine, sites, fault).length === 0) return fault;
  }
}

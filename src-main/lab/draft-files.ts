/** Between drafts and what people keep: experiment files and command lines. */
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { stringify } from 'yaml';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { isMapping, type Mapping, valueAt } from '../../src-sim/declarations/schema.ts';
import { matchName } from '../../src-sim/declarations/spelling.ts';
import { InputError } from '../../src-sim/errors.ts';
import { isBench, resolveBench } from '../../src-sim/experiments/bench/experiment.ts';
import { shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
import {
  type Experiment,
  InvalidExperiment,
  resolveExperiment,
} from '../../src-sim/experiments/experiment.ts';
import { expandSweep, sweptAxes, withoutSweep } from '../../src-sim/experiments/sweep.ts';
import { ambiguousMargins, emptyValues } from '../../src-sim/experiments/warnings/guesses.ts';
import { AS_TEXT } from '../../src-sim/experiments/yaml.ts';
import { readElf } from '../../src-sim/program/elf.ts';
import { equalData } from '../../src-sim/state/equality.ts';
import { writeWord } from '../command-words.ts';
import type { Draft } from './api.ts';
import { asExperiment, isNetlistName, readUserFile } from './inputs.ts';
import type { OpenedDraft, WrittenDraft } from './setup-api.ts';

/** A sweep may leave out what it sweeps, and then its first readable combination stands for it. */
function baseOf(written: unknown): Experiment {
  const points = expandSweep(written) ?? [];
  const unswept = isMapping(written) ? withoutSweep(written) : written;
  let first: unknown;
  for (const candidate of [unswept, ...points.map(({ draft }) => draft)]) {
    try {
      return resolveExperiment(candidate, true);
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
      first ??= error;
    }
  }
  throw first;
}

/** The parts of `resolved` that were written, or that differ from `defaults`. */
function pruned(resolved: Mapping, defaults: unknown, written: unknown): Mapping {
  return Object.fromEntries(
    Object.entries(resolved).flatMap(([key, value]) => {
      const [usual, given] = [valueAt(defaults, key), valueAt(written, key)];
      if (!isMapping(value) || !isMapping(usual))
        return given === undefined && equalData(value, usual) ? [] : [[key, value]];
      const inner = pruned(value, usual, given);
      return Object.keys(inner).length > 0 ? [[key, inner]] : [];
    }),
  );
}

/** The same experiment in the usual spellings, with its preset spelt out and without its defaults. */
export function tidyDraft(written: unknown): Draft {
  const { workload, schemes, campaign, faults, ...rest } = baseOf(written);
  const hasPresetDetector = rest.detector.kind !== 'none' && valueAt(written, 'detector') === undefined;
  // Without schemes a preset has no detector, which cannot be spelt out. That combination is added as the baseline anyway.
  const axes = sweptAxes(written).map(([path, values]): [string, unknown[]] => [
    path,
    hasPresetDetector && path === 'schemes' ? values.filter((value) => [value].flat().length > 0) : values,
  ]);
  // A swept preset must still show through all that was not written, and nothing that was.
  const isPresetSwept = axes.some(([path]) => matchName(path, ['preset']));
  const kept = isPresetSwept ? written : undefined;
  const usual = resolveExperiment({ workload: 'fft', schemes: schemes.map(({ id }) => id) }, true);
  const hasSchemes = isPresetSwept ? valueAt(kept, 'schemes') !== undefined : schemes.length > 0;
  const usualCampaign = {
    ...resolveExperiment({ workload: 'fft', campaign: {} }).campaign,
    trials: 0,
    sites: 0,
  };
  const { machine, ...others } = pruned({ ...rest, name: usual.name, preset: undefined }, usual, kept);
  const draft = {
    name: valueAt(written, 'name') ? rest.name : undefined,
    machine,
    workload: pruned({ ...workload }, { args: [], files: [], harts: 'auto' }, undefined),
    schemes: hasSchemes
      ? schemes.map((scheme, i) => ({ id: scheme.id, ...pruned(scheme, usual.schemes[i], undefined) }))
      : undefined,
    faults: faults.length > 0 ? faults : undefined,
    campaign: campaign && {
      ...pruned({ ...campaign }, usualCampaign, undefined),
      margin: campaign.margin && shareAsText(campaign.margin),
      precision: campaign.precision && shareAsText(campaign.precision),
      relativePrecision: campaign.relativePrecision && shareAsText(campaign.relativePrecision),
    },
    ...Object.fromEntries(Object.entries(others).filter(([key]) => key !== 'name')),
    sweep: axes.length > 0 ? Object.fromEntries(axes) : undefined,
  };
  return JSON.parse(JSON.stringify(draft)) as Draft;
}

export function openDraft(path: string, directory: string): OpenedDraft {
  const bytes = readUserFile(path, directory);
  const name = basename(path);
  if (isNetlistName(name))
    return { draft: { bench: { circuit: 'netlist', netlist: resolve(directory, path) } } };
  const file = asExperiment(bytes, name);
  if (!file) return (readElf(bytes, name), { draft: { workload: { elf: resolve(directory, path) } } });
  const { written } = file;
  const where = (at: Problem['path']): string => {
    const line = file.lineOf(at);
    return line === undefined ? `${name}: ` : `${name}, line ${line}: `;
  };
  try {
    const resolved = isBench(written) ? resolveBench(written) : baseOf(written ?? {});
    const draft = isBench(written)
      ? { ...resolved, name: valueAt(written, 'name') }
      : tidyDraft(written ?? {});
    // The draft is tidy, so this is the last chance to tell of these.
    const guesses = [...emptyValues(written, resolved), ...ambiguousMargins(written)]
      .filter(({ path }) => path[0] !== 'sweep')
      .map(({ path, message }) => `${where(path)}${message}.`);
    const warning = [file.warning ?? [], guesses].flat().join('\n') || undefined;
    return { draft, directory: dirname(resolve(directory, path)), warning };
  } catch (error) {
    if (!(error instanceof InvalidExperiment)) throw error;
    throw new InputError(new InvalidExperiment(error.problems, where).message);
  }
}

/** Files are read with every scalar as text, so they are written that way, and no number needs quoting. */
function yamlOf(value: unknown, isOneLine: boolean): string {
  const texts: unknown = JSON.parse(JSON.stringify(value), (_, part: unknown) =>
    typeof part === 'object' ? part : String(part),
  );
  const style = isOneLine
    ? ({
        collectionStyle: 'flow',
        blockQuote: false,
        doubleQuotedAsJSON: true,
        singleQuote: process.platform === 'win32' || null,
      } as const)
    : {};
  return stringify(texts, { ...AS_TEXT, ...style, lineWidth: 0, aliasDuplicateObjects: false });
}

/** A sweep's keys have dots of their own, so it is set whole. */
function settingsOf(value: unknown, path: string): string[] {
  if (!isMapping(value) || path === 'sweep') return [`${path}=${yamlOf(value, true).trimEnd()}`];
  return Object.entries(value).flatMap(([key, item]) => settingsOf(item, path ? `${path}.${key}` : key));
}

function withPaths(draft: Draft, change: (path: string) => string): Draft {
  const workload = draft.workload as { elf?: string; stdin?: string; files?: string[] };
  const { elf, stdin, files } = workload;
  return {
    ...draft,
    workload: {
      ...workload,
      elf: elf && change(elf),
      stdin: stdin && change(stdin),
      files: files?.map(change),
    },
  };
}

/** `isPassing` tells the lab's own copies of files, which do not last, so a saved file names them by their bare names. */
export function writeDraft(
  written: Draft,
  directory: string,
  isPassing: (path: string) => boolean,
): WrittenDraft {
  const draft = tidyDraft(written);
  const companions: string[] = [];
  let isRelative = false;
  const portable = withPaths(draft, (path) => {
    const isAnchored = isAbsolute(path) || path.startsWith('~');
    if (isAnchored && !isPassing(path)) return path;
    isRelative ||= !isAnchored;
    companions.push(isAnchored ? basename(path) : path);
    return companions[companions.length - 1];
  });
  const words = settingsOf(draft, '').flatMap((setting) => ['--set', writeWord(setting)]);
  // No way of writing `cd` serves both cmd and PowerShell 5.1.
  if (isRelative) words.unshift('--directory', writeWord(directory));
  return {
    file: yamlOf(portable, false),
    companions,
    command: `faultline run ${words.join(' ')}`,
  };
}

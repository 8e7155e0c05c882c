/** The first scripted fault. The lab chooses it, and again after each change of the hardware or program, until it is edited. */
import { untrack } from 'svelte';
import type { Settings } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { submitted, work } from './draft.svelte.ts';
import { isSame } from './merge.ts';

const SETTLING_MS = 300;
/** It stands in the form until the lab has chosen. */
const STAND_IN = { site: 'l1d.data', cycle: 100_000, index: 0, bit: 0 };

/** `fault` is the draft's own object, and `values` are what it was given. `subject` is what it was chosen for. */
let choice = $state.raw<{ fault: Settings; values: Settings; subject?: string; isProven?: boolean }>();
let asked: { subject: string; done: Promise<void> } | undefined;

function subjectOf(): string {
  const [{ preset, machine, workload, schemes, detector, measure, seed }, options] = submitted();
  return JSON.stringify([preset, machine, workload, schemes, detector, measure, seed, options]);
}

const isUntouched = (): boolean =>
  work.draft.faults.length === 1 &&
  work.draft.faults[0] === choice?.fault &&
  isSame(choice.fault, choice.values);

export function addFirstFault(): void {
  work.draft.faults = [{ ...STAND_IN }];
  choice = { fault: work.draft.faults[0], values: STAND_IN };
}

/** Undefined once the fault is the person's own. */
export function firstFaultState(): 'choosing' | 'proven' | 'chosen' | undefined {
  if (!isUntouched()) return undefined;
  return choice?.subject !== subjectOf() ? 'choosing' : choice.isProven ? 'proven' : 'chosen';
}

async function choose(subject: string): Promise<void> {
  // Whatever makes this call fail, the wizard's check reports.
  const found = await lab.suggestFault(...submitted()).catch(() => null);
  if (asked?.subject === subject) asked = undefined;
  if (!found || !choice || !isUntouched() || subject !== subjectOf()) return;
  const { fault } = choice;
  for (const key of Object.keys(fault)) delete fault[key];
  choice = {
    fault: Object.assign(fault, found.fault),
    values: { ...found.fault },
    subject,
    isProven: found.isProven,
  };
}

/** Resolves when the fault suits the draft as it stands. */
export async function settleFirstFault(): Promise<void> {
  if (firstFaultState() !== 'choosing') return;
  const subject = subjectOf();
  if (asked?.subject !== subject) asked = { subject, done: choose(subject) };
  return asked.done;
}

/** Call it while a component is being set up. */
export function followWithFirstFault(): void {
  const wanted = $derived(firstFaultState() === 'choosing' && subjectOf());
  $effect(() => {
    if (!wanted) return;
    const timer = setTimeout(() => untrack(settleFirstFault), SETTLING_MS);
    return () => clearTimeout(timer);
  });
}

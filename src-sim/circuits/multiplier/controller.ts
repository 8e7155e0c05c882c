/** Retry, diagnosis and repair (section 3.2.3). The bench and the cores share it. */
import { integer, toggle, type Values } from '../../declarations/parameters.ts';
import { type MultiplierDesign, SPARE } from './designs.ts';
import type { MultiplierHardware } from './hardware.ts';

export const CONTROL_PARAMETERS = {
  failuresBeforeDiagnosis: integer({
    label: 'Failures before diagnosis',
    unit: 'executions',
    min: 1,
    max: 3,
    default: 3,
    advanced: true,
    help: 'Fewer in a row are taken for a transient.',
  }),
  diagnosisPasses: integer({
    label: 'Diagnosis passes',
    unit: 'passes',
    min: 1,
    max: 2,
    default: 2,
    advanced: true,
    help: 'A second pass must name the same unit before that is given up.',
  }),
  check: toggle('Check', 'on', 'Off commits whatever comes out, as a knock-out.', true),
  spare: toggle('Spare', 'on', 'Off raises an alarm in place of diagnosis, as a knock-out.', true),
};

/** The fields of the controller's register, from bit 0 on, and their widths. */
export const CONTROL_FIELDS = {
  failures: 2,
  faultBits: 5,
  mappedOut: 3,
  justMappedOut: 1,
  firstGuess: 3,
  permanent: 1,
  checkerDisabled: 1,
  restarts: 2,
};
type Control = Record<keyof typeof CONTROL_FIELDS, number>;

const FIELDS = Object.entries(CONTROL_FIELDS) as [keyof Control, number][];
const ALL_UNITS = 0b11111;
const MOST_RESTARTS = 3;

const packed = (control: Partial<Control>): number =>
  FIELDS.reduceRight((bits, [name, width]) => (bits << width) | (control[name] ?? 0), 0);

function unpacked(bits: number): Control {
  const control = {} as Control;
  for (const [name, width] of FIELDS) [control[name], bits] = [bits & ((1 << width) - 1), bits >> width];
  return control;
}

export const RESET = packed({ mappedOut: SPARE });
const BUSY = packed({ failures: 3, faultBits: ALL_UNITS });
const MAPPED_OUT = Math.log2(packed({ mappedOut: 1 }));

export interface Decision {
  action: 'commit' | 'replay' | 'alarm';
  /** A word for the timeline, and what happened. */
  label: string;
  text: string;
  /** Of the checker, or for REMOD further passes through the units. */
  tests?: number;
}

const replay = (label: string, text: string, tests = 0): Decision => ({
  action: 'replay',
  label,
  text,
  tests,
});
const alarm = (text: string, tests = 0): Decision => ({ action: 'alarm', label: 'alarm', text, tests });

/** Whatever diagnosis was under way is given up. A repair stays. */
export function abandoned(bits: number): number {
  const { permanent, checkerDisabled, mappedOut } = unpacked(bits);
  return packed({ permanent, checkerDisabled, mappedOut: permanent ? mappedOut : SPARE });
}

export class MultiplierController {
  constructor(
    private readonly settings: MultiplierDesign & Values<typeof CONTROL_PARAMETERS>,
    private readonly hardware: MultiplierHardware,
    private readonly register: { get(entry: 0): number; set(entry: 0, bits: number): void },
  ) {}

  /** One execution. undefined is an ordinary commit. */
  execute(x: number, y: number): Decision | undefined {
    const bits = this.register.get(0);
    const passes = this.hardware.multiply(x, y, (bits >> MAPPED_OUT) & 7) || this.settings.check === 'off';
    if (passes && (bits & BUSY) === 0) return undefined;
    const control = unpacked(bits);
    if (control.checkerDisabled) return undefined;
    const isTrial = control.faultBits !== 0 && !control.permanent;
    const decision = isTrial ? this.trial(control, passes) : this.attempt(control, passes);
    this.register.set(0, decision.action === 'replay' ? packed(control) : abandoned(packed(control)));
    return decision;
  }

  private attempt(control: Control, passes: boolean): Decision {
    const { design, failuresBeforeDiagnosis } = this.settings;
    if (passes)
      return { action: 'commit', label: 'retry', text: 'the multiplication passed its check when repeated' };
    if (design === 'duplicate') return alarm('the two multipliers disagree');
    if (++control.failures < failuresBeforeDiagnosis) return replay('retry', 'a product failed its check');
    control.failures = 0;
    return design === 'remod' ? this.vote(control) : this.beginDiagnosis(control);
  }

  private beginDiagnosis(control: Control): Decision {
    const isSound = (): boolean => this.hardware.areGeneratorsSound(control.mappedOut);
    const tests = isSound() ? 1 : 2;
    if (tests === 2 && !isSound()) {
      control.checkerDisabled = 1;
      return replay(
        'checker off',
        'the residue generators disagree with each other, so the checker is switched off',
        tests,
      );
    }
    if (control.permanent || this.settings.spare === 'off')
      return alarm('products keep failing their check, and there is no spare unit', tests);
    Object.assign(control, { faultBits: ALL_UNITS, mappedOut: SPARE });
    return { ...this.trial(control, false), tests };
  }

  /** A failure clears the fault bit of the unit that was mapped out. Only a trial that passes names a suspect. */
  private trial(control: Control, passes: boolean): Decision {
    const { mappedOut: out, justMappedOut, firstGuess } = control;
    if (!passes) {
      const left = (control.faultBits &= ~(2 ** out));
      if (left === 0) return alarm('the product fails its check whichever unit is mapped out');
      control.mappedOut = Math.log2(left & -left);
      return replay('diagnosis', `a product failed its check; trying without RU${control.mappedOut}`);
    }
    if (out >= SPARE)
      return { action: 'commit', label: 'retry', text: 'the fault was transient: all four units pass again' };
    if (this.settings.diagnosisPasses === 1 || (justMappedOut && firstGuess === out)) {
      control.permanent = 1;
      return {
        action: 'commit',
        label: 'repair',
        text: `RU${out} is faulty, and the spare has taken its place`,
      };
    }
    if (!justMappedOut) {
      Object.assign(control, { justMappedOut: 1, firstGuess: out, faultBits: ALL_UNITS, mappedOut: SPARE });
      return replay('diagnosis', `the product passes without RU${out}; a second pass will make sure`);
    }
    if (++control.restarts >= MOST_RESTARTS) return alarm('diagnosis keeps naming different units');
    Object.assign(control, { justMappedOut: 0, faultBits: ALL_UNITS >> 1, mappedOut: 0 });
    return replay('diagnosis', `the passes named RU${firstGuess} and RU${out}, so diagnosis starts again`);
  }

  private vote(control: Control): Decision {
    if (control.permanent || this.settings.spare === 'off')
      return alarm('partial products keep differing, and there is no spare unit');
    const suspects = this.hardware.outvoted(control.mappedOut);
    if (suspects.length !== 1)
      return alarm('partial products keep differing, and no one unit is to blame', 1);
    Object.assign(control, { mappedOut: suspects[0], permanent: 1 });
    return replay('repair', `RU${suspects[0]} was outvoted, and the spare has taken its place`, 1);
  }
}

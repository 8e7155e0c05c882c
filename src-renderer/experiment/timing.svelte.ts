import type { TimeEstimate, TimeForecast } from '../../src-main/lab/setup-api.ts';
import { lab, type LabError } from '../lab.svelte.ts';
import { submitted, work } from './draft.svelte.ts';
import { levelOf, sweptSizingOf } from './sizing.ts';

const SETTLING_MS = 700;

/** What the lab is asked to time. */
interface Question {
  /** The draft without its name, and without the value of its precision. */
  subject: string;
  /** A precision that is none of the levels. Every answer has the times of those. */
  ownPrecision: string | undefined;
}

const covers = (asked: Question | undefined, { subject, ownPrecision }: Question): boolean =>
  asked?.subject === subject && (ownPrecision === undefined || asked.ownPrecision === ownPrecision);

function subjectOf(): string {
  const [draft] = submitted();
  const campaign = draft.campaign as { precision?: unknown } | undefined;
  return JSON.stringify({
    ...draft,
    name: '',
    campaign: campaign && { ...campaign, precision: campaign.precision !== undefined },
  });
}

/**
 * How long the draft would take on this computer, from a short trial run that follows the draft while `isWanted`
 * holds. Choosing another level of precision needs no new trial run. Make it while a component is being set up.
 */
export class Timing {
  private answer = $state.raw<Question & { estimate?: TimeEstimate; error?: LabError }>();
  private asked: Question | undefined;
  private readonly subject = $derived(subjectOf());
  private readonly precision = $derived(work.draft.campaign?.precision);
  private readonly level = $derived(levelOf(this.precision));
  private readonly ownPrecision = $derived(
    this.level < 0 && this.precision !== undefined ? String(this.precision) : undefined,
  );
  private readonly question = $derived({ subject: this.subject, ownPrecision: this.ownPrecision });
  private readonly current = $derived(covers(this.answer, this.question) ? this.answer : undefined);

  constructor(isWanted: () => boolean) {
    const wanted = $derived(isWanted());
    $effect(() => {
      const { question } = this;
      if (!wanted || covers(this.asked, question)) return;
      const timer = setTimeout(() => this.ask(question), SETTLING_MS);
      return () => clearTimeout(timer);
    });
  }

  /** Of the draft as it stands; undefined until it is known. */
  get estimate(): TimeEstimate | undefined {
    const estimate = this.current?.estimate;
    const forecast = sweptSizingOf(work.draft) ? undefined : estimate?.levels?.[this.level];
    return estimate && forecast ? { ...estimate, seconds: forecast.seconds, forecast } : estimate;
  }

  /** One for each of `PRECISION_LEVELS`. They outlast a change of the precision alone. */
  get levels(): TimeForecast[] | undefined {
    return this.answer?.subject === this.subject ? this.answer.estimate?.levels : undefined;
  }

  get error(): LabError | undefined {
    return this.current?.error;
  }

  private async ask(question: Question): Promise<void> {
    this.asked = question;
    const found = await lab.estimate(...submitted()).then(
      (estimate) => estimate && { estimate },
      (error: LabError) => ({ error }),
    );
    if (this.asked !== question) return;
    if (found) this.answer = { ...question, ...found };
    // A question that was overtaken or that failed is asked again when it next comes up.
    if (!found || 'error' in found) this.asked = undefined;
  }
}

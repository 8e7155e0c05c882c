import { InvalidExperiment, resolveExperiment, SCHEMES } from '#simulator';
import { fitted } from '../../../support/machines.ts';

export const RECOVERERS = SCHEMES.filter(({ isRecovery }) => isRecovery).map(({ id }) => id);

function problemsOf(written) {
  try {
    return resolveExperiment({ workload: 'fft', ...written }) && [];
  } catch (error) {
    if (error instanceof InvalidExperiment) return error.problems;
    throw error;
  }
}

/** A machine for both schemes, or why there is none: what each misses on the machine that suits the other. */
export function combined(...schemes) {
  try {
    return { written: fitted({ schemes }) };
  } catch {
    const lacks = schemes.flatMap((own) =>
      problemsOf({ ...fitted({ schemes: [own] }), schemes }).slice(0, 1),
    );
    const clashes = lacks.filter(({ message }) => message.endsWith('keep one'));
    const reasons = (clashes.length > 0 ? clashes : lacks).map(({ message }) => message.replace(/; .*/, ''));
    return { why: [...new Set(reasons)].join('; ') };
  }
}

/** Each of some schemes with each recovery scheme. */
export const pairsOf = (partners) =>
  partners.flatMap((partner) =>
    RECOVERERS.map((recoverer) => ({ partner, recoverer, ...combined(partner, recoverer) })),
  );

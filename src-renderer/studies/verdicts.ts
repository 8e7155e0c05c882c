import type { Claim } from '../../src-sim/studies/study.ts';

export const VERDICTS: Record<Claim['verdict'], { one: string; many: string }> = {
  agrees: { one: 'agrees', many: 'agree' },
  differs: { one: 'differs', many: 'differ' },
  'not-modelled': { one: 'not modelled', many: 'not modelled' },
};

/** Such as `11 agree, 1 differs`. */
export const tallyOf = (claims: Claim[]): string =>
  Object.entries(VERDICTS)
    .flatMap(([verdict, { one, many }]) => {
      const { length } = claims.filter((claim) => claim.verdict === verdict);
      return length > 0 ? `${length} ${length === 1 ? one : many}` : [];
    })
    .join(', ');

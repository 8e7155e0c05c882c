import { executeInexactly, FloatUnit, Hart, Op, StateRegistry } from '#simulator';
import { expect, it } from 'vitest';
import { byEffort, seedAt } from '../../support/effort.ts';
import { randomFrom } from '../../support/random.ts';
import { floatBits } from './random-program.ts';

const OPS = ['Fadd', 'Fsub', 'Fmul', 'Fmadd', 'Fmsub', 'Fnmsub', 'Fnmadd', 'Fdiv', 'Fsqrt'];
const INEXACT = 1;
const DIRTY = 3 << 13;

it.each([true, false])(
  'the quick arithmetic gives what the full unit does, or declines (double: %s)',
  (isDouble) => {
    const random = randomFrom(seedAt(1));
    const [quick, full] = [0, 1].map(() => new Hart(new StateRegistry(), 0, 0));
    const unit = new FloatUnit(full);
    const [quickBits, fullBits] = [quick, full].map(({ doubles }) => new BigUint64Array(doubles.buffer));
    // f4 = f1 op f2, with f3 as the addend.
    const word = (3 << 27) | (Number(isDouble) << 25) | (2 << 20) | (1 << 15) | (4 << 7);
    const trials = byEffort({ quick: 20_000, full: 100_000, soak: 5_000_000 });
    let taken = 0;
    for (let trial = 0; trial < trials; trial++) {
      const op = Op[random.pick(OPS)];
      for (const register of [1, 2, 3]) quickBits[register] = floatBits(random, isDouble, random.chance(0.8));
      quick.csr.set([INEXACT, DIRTY]);
      full.csr.set(quick.csr);
      fullBits.set(quickBits);
      if (executeInexactly(quick, op, word)) {
        taken++;
        unit.execute(op, word, 0);
      }
      if (quickBits[4] !== fullBits[4] || quick.csr[0] !== full.csr[0])
        expect([op, ...quickBits.slice(1, 5), quick.csr[0]]).toEqual([
          op,
          ...fullBits.slice(1, 5),
          full.csr[0],
        ]);
    }
    expect(taken).toBeGreaterThan(trials / 2);
  },
);

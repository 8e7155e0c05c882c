import { StateRegistry } from '#simulator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seedAt } from '../../support/effort.ts';

const SHAPE = { name: 'big', help: '', entries: 2 ** 26, width: 9, pageEntries: 64, installed: 2 ** 20 };

it('a sparse array with snapshots behaves as a map that is copied', () => {
  const entry = fc.constantFrom(0, 1, 63, 64, 70_000, 2 ** 26 - 1);
  const action = fc.oneof(fc.tuple(entry, fc.nat(511)), fc.constant('save'), fc.nat(10));
  fc.assert(
    fc.property(fc.array(action, { size: 'medium' }), (actions) => {
      const state = new StateRegistry();
      const array = state.sparse(SHAPE);
      const saved = [];
      let model = {};
      for (const next of actions) {
        if (next === 'save') saved.push([state.snapshot(), model]);
        else if (Array.isArray(next)) {
          array.setField(next[0], 0, 9, next[1]);
          model = { ...model, [next[0]]: next[1] };
        } else if (saved[next]) {
          state.restore(saved[next][0]);
          model = { ...Object.fromEntries(Object.keys(model).map((key) => [key, 0])), ...saved[next][1] };
        }
        for (const [index, value] of Object.entries(model))
          expect(array.field(Number(index), 0, 9)).toBe(value);
      }
    }),
    { seed: seedAt(1) },
  );
});

it('names the state that differs from a snapshot', () => {
  const state = new StateRegistry();
  const [array, data] = [state.sparse(SHAPE), state.data('list', { items: [1] })];
  const snapshot = state.snapshot();
  array.flip(5, 8);
  data.items.push(2);
  expect(state.differences(snapshot)).toEqual(['big', 'list']);
  array.flip(5, 8);
  expect(state.differences(snapshot)).toEqual(['list']);
});

import type { StateRegistry } from './registry.ts';

/** MurmurHash3's finaliser. */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/**
 * A counter-based random stream. Each name gives a stream of its own, so drawing from one never shifts another,
 * and its position is registered state.
 */
export class RandomStream {
  private readonly key: number;
  private readonly position: Int32Array;

  constructor(state: StateRegistry, seed: number, name: string) {
    this.key = [...name].reduce((key, letter) => mix(key + letter.charCodeAt(0)), mix(seed));
    this.position = state.numbers(`random ${name}`, new Int32Array(1));
  }

  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number {
    const bits = mix(mix(this.position[0]++ + this.key) ^ this.key);
    return Math.floor(((bits >>> 0) / 2 ** 32) * bound);
  }
}

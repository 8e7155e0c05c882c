import type { StateRegistry } from './registry.ts';

/** MurmurHash3's finaliser. */
export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** Draws that depend on nothing but the two numbers. Bounds may be as large as safe integers go. */
export function drawsFor(seed: number, label: number): (bound: number) => number {
  const keys = [mix(mix(seed) + label), mix(mix(label + 1) ^ seed)];
  let position = 0;
  const word = (): number => mix(mix(keys[0] + Math.imul(position++, 0x9e3779b9)) + keys[1]) >>> 0;
  return (bound) => Math.floor(((word() * 2 ** 21 + (word() >>> 11)) / 2 ** 53) * bound);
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

  /** Moves to a place of the stream that depends only on `label`. */
  jump(label: number): void {
    this.position[0] = mix(label + 1);
  }

  /** Cycles until the next of a Poisson stream, at least one. Only exact arithmetic is used, so every host agrees. */
  wait(mean: number): number {
    // Von Neumann's method: an exponential variate from comparisons of uniform ones.
    for (let whole = 0; ; whole++) {
      const first = this.below(2 ** 32);
      let length = 1;
      for (let last = first, next; (next = this.below(2 ** 32)) < last; last = next) length++;
      if (length % 2 === 1) return Math.max(1, Math.round(mean * (whole + first / 2 ** 32)));
    }
  }

  /** A whole number from 0 to `bound` - 1. */
  below(bound: number): number {
    const bits = mix(mix(this.position[0]++ + this.key) ^ this.key);
    return Math.floor(((bits >>> 0) / 2 ** 32) * bound);
  }
}

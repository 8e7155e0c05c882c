/** A seeded stream of choices, for tests that build large inputs. */
export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b9);
  const word = () => {
    let bits = (state = (state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  const below = (bound) => Math.floor((word() / 2 ** 32) * bound);
  return {
    word,
    below,
    pick: (items) => items[below(items.length)],
    chance: (share) => word() < share * 2 ** 32,
  };
}

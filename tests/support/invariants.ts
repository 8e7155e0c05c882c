import { isDirty, isOwner, isWritable, LineState } from '#simulator';

function* linesOf(cache) {
  for (let slot = 0; slot < cache.slots; slot++) {
    const state = cache.stateAt(slot);
    if (state !== LineState.Invalid)
      yield { address: cache.addressAt(slot), state, bytes: cache.data.copyOf(slot) };
  }
}

const same = (a, b) => Buffer.compare(a, b) === 0;

/** The bytes that the home would supply. */
function homeCopy({ llc, memory }, block) {
  const slot = llc?.find(block) ?? -1;
  if (slot < 0) return memory.blocks.copyOf(memory.entryOf(block));
  const offset = block & (llc.line - 1);
  return llc.data.copyOf(slot).subarray(offset, offset + memory.blockSize);
}

function* innerViolations({ all, outer }, core) {
  const l2 = outer.front;
  for (const cache of all.filter((one) => one.name !== 'l1i' && !outer.caches.includes(one))) {
    for (const { address, state, bytes } of linesOf(cache)) {
      const slot = l2.find(address);
      const offset = address & (l2.line - 1);
      if (slot < 0) yield `core ${core}'s L2 lacks ${address}`;
      else if (isWritable(state) && !isWritable(l2.stateAt(slot)))
        yield `core ${core}'s L1 may write ${address}, and its L2 may not`;
      else if (!isDirty(state) && !same(bytes, l2.data.copyOf(slot).subarray(offset, offset + cache.line))) {
        yield `core ${core}'s clean L1 copy of ${address} differs from its L2's`;
      }
    }
  }
}

/** How a memory system breaks single-writer, data-value or inclusion. It only looks. */
export function violationsOf(hierarchy, isInclusive) {
  const violations = hierarchy.nodes.flatMap((node, core) => [...innerViolations(node, core)]);
  const lines = hierarchy.nodes.flatMap(({ outer }, core) =>
    outer.caches.flatMap((cache) => [...linesOf(cache)].map((line) => ({ ...line, core }))),
  );
  for (const [block, copies] of Map.groupBy(lines, ({ address }) => address)) {
    const owners = copies.filter(({ state }) => isOwner(state));
    const truth = owners.find(({ state }) => isDirty(state))?.bytes ?? homeCopy(hierarchy, block);
    const broken = {
      'has a writer and another copy': copies.length > 1 && copies.some(({ state }) => isWritable(state)),
      'has two owners': owners.length > 1,
      'is twice in one core': new Set(copies.map(({ core }) => core)).size < copies.length,
      'has a stale copy': copies.some(({ bytes }) => !same(bytes, truth)),
      'is missing from the shared cache': isInclusive && hierarchy.llc && hierarchy.llc.find(block) < 0,
    };
    for (const [what, isBroken] of Object.entries(broken))
      if (isBroken) violations.push(`block ${block} ${what}`);
  }
  return violations;
}

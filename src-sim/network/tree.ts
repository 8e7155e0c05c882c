import type { Layout, Link } from './topology.ts';

/**
 * A tree with the nodes as leaves, and its root as the last vertex. A crossbar is the tree with one switch.
 * Link 2v leads up from vertex v, and link 2v + 1 down to it.
 */
export function treeLayout(nodes: number, fanOut: number): Layout {
  const links: Link[] = [];
  let [first, count] = [0, nodes];
  do {
    for (let child = first; child < first + count; child++) {
      const parent = first + count + Math.floor((child - first) / fanOut);
      links.push(
        { name: `${child} up`, from: child, to: parent },
        { name: `${child} down`, from: parent, to: child },
      );
    }
    [first, count] = [first + count, Math.ceil(count / fanOut)];
  } while (count > 1);
  function route(from: number, to: number): number[] {
    const [up, down]: number[][] = [[], []];
    // A parent has a higher number than its children, so the lower of the two is never their common ancestor.
    while (from !== to) {
      if (from < to) from = links[up[up.push(2 * from) - 1]].to;
      else to = links[down[down.push(2 * to + 1) - 1]].from;
    }
    return [...up, ...down.reverse()];
  }
  return { vertices: first + 1, links, route };
}

/** A netlist as one structural Verilog module. */
import type { NetFault } from './net-faults.ts';
import { type Bus, Gate, HIGH, type Netlist } from './netlist.ts';

const PRIMITIVES: Partial<Record<Gate, string>> = {
  [Gate.Not]: 'not',
  [Gate.And]: 'and',
  [Gate.Or]: 'or',
  [Gate.Nand]: 'nand',
  [Gate.Nor]: 'nor',
  [Gate.Xor]: 'xor',
  [Gate.Xnor]: 'xnor',
};

/** An escaped identifier may hold any printable character, is never a keyword, and equals the plain one. */
const escaped = (name: string): string => `\\${name} `;

/** With a fault, the gate behind each struck net drives a wire of its own, and a truth table drives the net. */
export function toVerilog(netlist: Netlist, fault?: NetFault): string {
  const { nets, inputs, outputs, blocks } = netlist;
  const struck = new Map(fault?.forces.map(({ net, table }) => [net, table]));
  // No port's name has a parenthesis or a comma, so these clash with none.
  const wire = (net: number): string => (net <= HIGH ? `1'b${net}` : escaped(`(${nets[net].name})`));
  const driven = (net: number): string =>
    struck.has(net) ? escaped(`(${nets[net].name},meant)`) : wire(net);
  const outputName = (name: string): string => (inputs.has(name) ? `${name},out` : name);
  const pin = (name: string, bus: Bus, bit: number): string =>
    escaped(name) + (bus.length > 1 ? `[${bit}]` : '');
  const port = (direction: string, name: string, { length }: Bus): string =>
    `  ${direction} ${length > 1 ? `[${length - 1}:0] ` : ''}${escaped(name)}`;
  const ports = [
    ...[...inputs].map(([name, bus]) => port('input', name, bus)),
    ...[...outputs].map(([name, bus]) => port('output', outputName(name), bus)),
  ];
  const lines = [
    ...(fault ? [`// With the fault: ${fault.name}`] : []),
    `module ${escaped(netlist.name)}(\n${ports.join(',\n')}\n);`,
    ...nets.flatMap((_, net) =>
      net <= HIGH ? [] : `  wire ${[...new Set([wire(net), driven(net)])].join(', ')};`,
    ),
    ...[...inputs].flatMap(([name, bus]) =>
      bus.map((net, bit) => `  buf (${driven(net)}, ${pin(name, bus, bit)});`),
    ),
  ];
  let current = -1;
  nets.forEach(({ kind, inputs: operands, block }, net) => {
    if (kind <= Gate.Input) return;
    if (block >= 0 && block !== current) lines.push(`  // ${blocks[(current = block)].title}`);
    const [a, b, select] = operands.map(wire);
    lines.push(
      kind === Gate.Mux
        ? `  assign ${driven(net)}= ${select} ? ${b} : ${a};`
        : `  ${PRIMITIVES[kind] ?? 'buf'} (${[driven(net), ...operands.map(wire)].join(', ')});`,
    );
  });
  const pattern = ["1'b0", ...(fault?.sources ?? []).map(driven).reverse()].join(', ');
  for (const [net, table] of struck) lines.push(`  assign ${wire(net)}= 8'd${table} >> {${pattern}};`);
  for (const [name, bus] of outputs)
    bus.forEach((net, bit) => lines.push(`  buf (${pin(outputName(name), bus, bit)}, ${wire(net)});`));
  return `${lines.join('\n')}\nendmodule\n`;
}

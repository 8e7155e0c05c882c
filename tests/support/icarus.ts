import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Compiles a netlist's Verilog with a test bench that applies `vectors`, each with a big integer for every input.
 * Returns the function that simulates it and gives the outputs likewise.
 */
export function compileWithIcarus(folder, netlist, verilog, vectors) {
  const [inputs, outputs] = [[...netlist.inputs], [...netlist.outputs]];
  const widthOf = (ports) => ports.reduce((sum, [, bus]) => sum + bus.length, 0);
  const slices = (name, ports) =>
    ports.map(([, bus], i) => `${name}[${widthOf(ports.slice(0, i))} +: ${bus.length}]`);
  const packed = (vector) =>
    inputs.reduceRight(
      (bits, [name, bus]) =>
        (bits << BigInt(bus.length)) | BigInt.asUintN(bus.length, BigInt(vector[name] ?? 0)),
      0n,
    );
  writeFileSync(join(folder, 'vectors.hex'), vectors.map((vector) => packed(vector).toString(16)).join('\n'));
  writeFileSync(
    join(folder, 'circuit.v'),
    `${verilog}
    module top;
      reg [${widthOf(inputs) - 1}:0] applied, vectors [0:${vectors.length - 1}];
      wire [${widthOf(outputs) - 1}:0] seen;
      integer i;
      ${netlist.name} circuit (${[...slices('applied', inputs), ...slices('seen', outputs)].join(', ')});
      initial begin
        $readmemh("vectors.hex", vectors);
        for (i = 0; i < ${vectors.length}; i = i + 1) begin applied = vectors[i]; #1 $display("%h", seen); end
      end
    endmodule`,
  );
  execFileSync('iverilog', ['-o', 'circuit', 'circuit.v'], { cwd: folder });
  return () =>
    execFileSync('vvp', ['-n', 'circuit'], { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 })
      .trim()
      .split('\n')
      .map((line) =>
        Object.fromEntries(
          outputs.map(([name, bus], i) => [
            name,
            BigInt.asUintN(bus.length, BigInt(`0x${line}`) >> BigInt(widthOf(outputs.slice(0, i)))),
          ]),
        ),
      );
}

/** The program that made a host call, as the code that serves the call sees it. */
export interface Guest {
  register(number: number): number;
  /** Through the calling core's cache, so the bytes are what its loads would get. */
  read(address: number, length: number): Uint8Array;
  write(address: number, bytes: Uint8Array): void;
  readonly microseconds: number;
  /** These end the run, and do not return. */
  exit(code: number): never;
  abort(): never;
  crash(reason: string): never;
}

const LONGEST_STRING = 1 << 20;

export function littleEndian(words: readonly number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(words).buffer);
}

/** The low and high word of a 64-bit count. */
export function wide(count: number): [number, number] {
  return [count | 0, Math.floor(count / 2 ** 32)];
}

export function readWords(guest: Guest, address: number, count: number): number[] {
  return [...new Uint32Array(guest.read(address, 4 * count).buffer)];
}

/** The bytes up to the next zero. */
export function readString(guest: Guest, address: number): Uint8Array {
  const bytes: number[] = [];
  for (let [byte] = guest.read(address, 1); byte !== 0; [byte] = guest.read(address + bytes.length, 1)) {
    if (bytes.push(byte) > LONGEST_STRING) guest.crash('a host call was given a string with no end');
  }
  return Uint8Array.from(bytes);
}

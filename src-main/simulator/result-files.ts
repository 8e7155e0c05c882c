/** The results in a job folder. Each is a file that appears whole or not at all, stamped with what it belongs to. */
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { messageOf } from '../../src-sim/errors.ts';
import { jsonPieces, toJson } from '../../src-sim/json.ts';
import { formatSize } from '../../src-sim/text.ts';
import { digestOfData, fileNamed, type PieceStamp } from './job.ts';

const LARGEST_RESULT = 500 << 20;

/** Its message says what is wrong with the file of the result `result`. */
export class Refused extends Error {
  constructor(
    readonly result: string,
    message: string,
  ) {
    super(message);
  }
}

/** A result's file is read as one string, and a string's length is limited. */
function fitted(result: object): object {
  let size = 0;
  for (const text of jsonPieces(result)) size += Buffer.byteLength(text);
  if (size <= LARGEST_RESULT) return result;
  return {
    error: `its result takes more than the ${formatSize(LARGEST_RESULT)} that a job folder can carry; have the program write less, or use "faultline run"`,
  };
}

export class ResultFiles {
  /** `job` is the digest of the job's file. */
  constructor(
    private readonly folder: string,
    private readonly job: string,
    private readonly simulatorVersion: string,
  ) {}

  has(name: string): boolean {
    return existsSync(fileNamed(this.folder, name));
  }

  save(name: string, whole: object): void {
    const { job, simulatorVersion } = this;
    const result = fitted(whole);
    const stamp: PieceStamp = { simulatorVersion, job, piece: name, digest: digestOfData(result) };
    const file = fileNamed(this.folder, name);
    const partial = `${file}.${hostname()}.${process.pid}.part`;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(partial, `${toJson(stamp)}\n${toJson(result)}\n`, { flush: true });
    renameSync(partial, file);
    rmSync(`${file}.claim`, { force: true });
  }

  /** Says that this shard is working on a result. Returns false if another has said so, though that one may have died. */
  claim(name: string): boolean {
    const file = fileNamed(this.folder, name);
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(`${file}.claim`, `${hostname()} ${process.pid}\n`, { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    }
  }

  /** undefined if it has not been saved yet. Throws Refused. */
  async read<Result>(name: string): Promise<Result | undefined> {
    const refused = (why: string): Refused => new Refused(name, why);
    let stamp: Partial<PieceStamp> | undefined;
    let result: unknown;
    try {
      const lines = (await readFile(fileNamed(this.folder, name), 'utf8')).split('\n', 2);
      [stamp, result] = lines.map((line) => JSON.parse(line) as object);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw refused(
        error instanceof SyntaxError ? 'is cut short or garbled' : `cannot be read (${messageOf(error)})`,
      );
    }
    if (typeof stamp?.simulatorVersion !== 'string' || !result) throw refused('is cut short or garbled');
    if (stamp.simulatorVersion !== this.simulatorVersion)
      throw refused(
        `was made by simulator version ${stamp.simulatorVersion.slice(0, 40)}, and the job by ${this.simulatorVersion}`,
      );
    if (stamp.job !== this.job || stamp.piece !== name) throw refused('belongs to other work');
    if (stamp.digest !== digestOfData(result)) throw refused('has changed since it was saved');
    return result as Result;
  }
}

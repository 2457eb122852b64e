import { createReadStream } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import type { FileInput } from '../formats/options';
import { errorMessage } from '../model/text/strings';

export const STANDARD_INPUT = '-';

export interface InputFile extends FileInput {
  readonly modified: number;
  /** A pipe's bytes are gone once read. */
  readonly isPipe: boolean;
  bytes(): AsyncIterable<Uint8Array>;
}

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['EACCES', 'you have no permission to read it'],
]);

/** Throws, naming the cause, for a path that cannot be read. */
export async function openInput(path: string): Promise<InputFile> {
  if (path === STANDARD_INPUT) {
    return { name: '<stdin>', modified: Date.now(), isPipe: true, bytes: () => process.stdin };
  }
  try {
    if (/^https?:\/\//.test(path)) {
      throw new Error('it is a URL; pipe curl into "promscope query", or use --scrape or --prometheus');
    }
    const details = await stat(path);
    if (details.isDirectory()) throw new Error('it is a folder; name the files in it');
    await access(path, constants.R_OK);
    const bytes = () => createReadStream(path, { highWaterMark: 2 ** 20 });
    return details.isFile()
      ? { name: path, size: details.size, modified: Math.floor(details.mtimeMs), isPipe: false, bytes }
      : { name: path, modified: Date.now(), isPipe: true, bytes };
  } catch (error) {
    const reason = REASONS.get((error as NodeJS.ErrnoException).code ?? '') ?? errorMessage(error);
    // A URL may hold a password.
    throw new Error(`cannot read ${path.replace(/\/\/[^/]*@/, '//')}: ${reason}`, { cause: error });
  }
}

/** Keeps a pipe's bytes as they are first read, so that they can be read again. */
export function rereadable(input: InputFile): InputFile {
  if (!input.isPipe) return input;
  let kept: Uint8Array[] | undefined;
  async function* bytes() {
    if (kept) return yield* kept;
    const buffers = (kept = new Array<Uint8Array>());
    for await (const buffer of input.bytes()) {
      buffers.push(buffer);
      yield buffer;
    }
  }
  return { ...input, bytes };
}

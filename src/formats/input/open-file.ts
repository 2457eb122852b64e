import { errorMessage } from '../../model/strings';
import { Refusal, tooLarge } from '../errors';
import { MOST_BYTES } from '../limits';
import type { FileInput } from '../options';
import { ByteStream, chunksOf } from './byte-stream';

async function* rawBytes(input: FileInput, onBytes?: (count: number) => void): AsyncGenerator<Uint8Array> {
  let total = 0;
  try {
    const bytes = input.bytes();
    for await (const chunk of 'getReader' in bytes ? chunksOf(bytes) : bytes) {
      total += chunk.length;
      if (total > MOST_BYTES) break;
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw new Refusal(`The file could not be read: ${errorMessage(error)}`);
  }
  if (total > MOST_BYTES) throw tooLarge('The file', MOST_BYTES);
}

export function openFile(input: FileInput, onBytes?: (count: number) => void): ByteStream {
  return new ByteStream(rawBytes(input, onBytes));
}

import { errorMessage } from '../../model/text/strings';
import { Refusal, tooLarge } from '../errors';
import { MAX_BYTES } from '../limits';
import type { FileInput } from '../options';
import { ByteStream, chunksOf } from './byte-stream';

async function* rawBytes(input: FileInput, onBytes?: (count: number) => void): AsyncGenerator<Uint8Array> {
  let total = 0;
  try {
    const bytes = input.bytes();
    for await (const chunk of 'getReader' in bytes ? chunksOf(bytes) : bytes) {
      total += chunk.length;
      if (total > MAX_BYTES) break;
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw new Refusal(`The file could not be read: ${errorMessage(error)}`);
  }
  if (total > MAX_BYTES) throw tooLarge('The file', MAX_BYTES);
}

export function openFile(input: FileInput, onBytes?: (count: number) => void): ByteStream {
  return new ByteStream(rawBytes(input, onBytes));
}

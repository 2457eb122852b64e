import type { Source } from '../sources/source';

/** The time of the last sample; now, when there is none. */
export async function defaultTime(source: Source): Promise<number> {
  return (await source.describe()).span?.end ?? Date.now();
}

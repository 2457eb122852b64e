import type { MetadataByFamily } from '../../../model/metadata';
import { useSourceQuery } from './use-source-query';

const NO_METADATA: MetadataByFamily = new Map();

/** Types, units and help texts. Empty while loading, and on a back end that has none: every view works without. */
export function useMetadata(): { metadata: MetadataByFamily; isPending: boolean } {
  const { data, isPending } = useSourceQuery(['metadata'], (source, signal) => source.metadata(signal));
  return { metadata: data ?? NO_METADATA, isPending };
}

import { queryOptions } from '@tanstack/react-query';
import type { MetadataByFamily } from '../../../model/metadata';
import type { ActiveSource } from './active-source';
import { useSourceQuery } from './use-source-query';

const NO_METADATA: MetadataByFamily = new Map();

/** Types, units and help texts. Empty while loading, and on a back end that has none: every view works without. */
export function useMetadata(): { metadata: MetadataByFamily; isPending: boolean; error: unknown } {
  const { data, isPending, error } = useSourceQuery(['metadata'], (source, signal) =>
    source.metadata(signal),
  );
  return { metadata: data ?? NO_METADATA, isPending, error };
}

/** The same request, for code outside a component. */
export function metadataQuery({ key, source }: ActiveSource) {
  return queryOptions({ queryKey: [...key, 'metadata'], queryFn: ({ signal }) => source.metadata(signal) });
}

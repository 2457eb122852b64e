import type { MetadataByFamily } from '../../../model/metadata';
import type { Request } from '../../../sources/client/client';
import { useAnswer } from './use-answers';

const METADATA: Request<MetadataByFamily> = {
  subject: ['metadata'],
  lifetime: 'long',
  send: (client) => client.metadata(),
};

const NO_METADATA: MetadataByFamily = new Map();

/** Types, units and help texts. Empty while loading, and on a back end that has none: every view works without. */
export function useMetadata(wanted = true) {
  const { value, failure } = useAnswer(wanted && METADATA);
  return { metadata: value ?? NO_METADATA, isPending: !value && !failure, failure };
}

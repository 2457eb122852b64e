import type { MetadataByFamily } from '../../../model/metadata';
import type { TimeRange } from '../../../model/time/time';
import type { QueryClient } from '../../../sources/client/client';

/** What completion and help need from the page around the editor. */
export interface Surroundings {
  readonly client: QueryClient;
  /** What is known so far. */
  readonly metadata: MetadataByFamily;
  readonly range: TimeRange;
  /** Shows a line of help under the editor. */
  hint(text: string): void;
}

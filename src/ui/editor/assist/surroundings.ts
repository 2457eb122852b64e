import type { QueryClient } from '@tanstack/react-query';
import type { TimeRange } from '../../../model/time/time';
import type { ActiveSource } from '../../shared/source/active-source';

/** What completion and help need from the page around the editor. */
export interface Surroundings {
  readonly active: ActiveSource;
  readonly client: QueryClient;
  readonly range: TimeRange;
  /** Shows a line of help under the editor. */
  hint(text: string): void;
}

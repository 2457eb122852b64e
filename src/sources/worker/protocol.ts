import type { Labels } from '../../model/labels/labels';
import type { PackedLabels } from '../../model/labels/packed';
import type { InstantResult, RangeResult, Reply } from '../../model/results';
import type { ArgumentsOf, Listing, Source } from '../source';
import type { SourceFailure } from '../source-error';

/** A `Source` call as data. It runs on the worker's side, which supplies the signal. */
export type SourceCall = {
  [Method in keyof Source]: { readonly method: Method; readonly args: ArgumentsOf<Method> };
}[keyof Source];

/** Errors lose their fields between threads, so failures cross as data. A `sliced` reply's series are yet to come. */
export type Outcome =
  | { readonly value: unknown }
  | { readonly sliced: Reply<InstantResult | RangeResult> }
  | { readonly failure: SourceFailure };

/** The answer to `series`, which can hold hundreds of thousands of label sets. */
export type PackedSeries = Omit<Listing<Labels>, 'result'> & { readonly result: PackedLabels };

// What can be wrong or lossy in a histogram's buckets. There is one of each, so they are compared by identity.

import type { Diagnostic } from '../../model/diagnostic';
import { code, say } from '../../model/text/prose';

export const MISSING_INF: Diagnostic = {
  id: 'missing-inf-bucket',
  severity: 'warning',
  message: 'The +Inf bucket is missing',
  detail: say`Observations above the highest bound are not counted, and ${code('histogram_quantile')} gives NaN.`,
};

export const NON_MONOTONIC: Diagnostic = {
  id: 'non-monotonic-buckets',
  severity: 'warning',
  message: say`Some ${code('le')} buckets count fewer than the bucket below them`,
  detail:
    'They are drawn empty, and no bucket may exceed the +Inf count. A scrape that is not atomic causes this, as does summing series with different bounds.',
};

export const INVALID_COUNT: Diagnostic = {
  id: 'invalid-bucket-count',
  severity: 'warning',
  message: 'Some buckets have a count that is negative, infinite or NaN. They are drawn empty.',
};

export const INVALID_BOUND: Diagnostic = {
  id: 'invalid-bucket-bound',
  severity: 'warning',
  message: say`Some series have an ${code('le')} or ${code('vmrange')} label that cannot be read as numbers. They are left out.`,
};

export const MIXED_LAYOUTS: Diagnostic = {
  id: 'mixed-bucket-layouts',
  severity: 'note',
  message: 'Bucket bounds differ between series or over time',
  detail:
    'Sums use only the bounds at which they are exact, so some buckets are wider. Filter, split or zoom to see each layout.',
};

export const NAN_OBSERVATIONS: Diagnostic = {
  id: 'nan-observations',
  severity: 'warning',
  message:
    'Some observations were NaN. They belong to no bucket, so the cells add up to less than the count.',
};

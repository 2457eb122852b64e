export interface KeywordHelp {
  readonly description: string;
  readonly example: string;
}

const REQUESTS = 'rate(http_requests_total[5m])';
const USED = 'disk_capacity_bytes{mode="used"}';
const TOTAL = 'disk_capacity_bytes{mode="total"}';
const ERRORS = `sum by (job) (rate(http_requests_total{code="500"}[5m]))`;
const ALL = `sum by (job) (${REQUESTS})`;
const NATIVE = 'rate(http_request_duration_native_seconds[5m])';

const ROWS: readonly (readonly [word: string, description: string, example: string])[] = [
  ['by', 'Makes a group for each combination of these labels, and drops all others.', ALL],
  [
    'without',
    'Drops these labels, and makes a group for each combination of the rest.',
    `sum without (instance) (${REQUESTS})`,
  ],
  [
    'on',
    'Pairs series that agree on these labels, whatever their others are.',
    `${USED} / on (job, instance) ${TOTAL}`,
  ],
  ['ignoring', 'Pairs series that agree on all labels but these.', `${USED} / ignoring (mode) ${TOTAL}`],
  [
    'group_left',
    'Lets many series on the left share one on the right, and copies the listed labels from it.',
    'up * on (job, instance) group_left (version) build_info',
  ],
  [
    'group_right',
    'Lets many series on the right share one on the left, and copies the listed labels from it.',
    'build_info * on (job, instance) group_right (version) up',
  ],
  ['bool', 'Makes a comparison give 1 or 0 instead of filtering.', 'up == bool 0'],
  [
    'and',
    'Keeps the series on the left that have a match on the right.',
    'http_requests_in_flight and up == 1',
  ],
  [
    'or',
    'Keeps all series on the left, and adds those on the right that have no match there.',
    'sum(up{job="billing"}) or vector(0)',
  ],
  [
    'unless',
    'Keeps the series on the left that have no match on the right.',
    'up unless http_requests_in_flight > 100',
  ],
  [
    'atan2',
    'The angle in radians of the point whose y is on the left and x on the right.',
    'vector(1) atan2 vector(1)',
  ],
  ['offset', 'Reads the samples from this much earlier.', 'up offset 1h'],
  ['@', 'Reads the samples at one fixed time, at every step.', 'up @ end()'],
  [
    'anchored',
    'Uses the last sample at or before each edge of the window, and does not extrapolate. Experimental.',
    'increase(http_requests_total[5m] anchored)',
  ],
  [
    'smoothed',
    'Interpolates between the samples around each edge of the window. Experimental.',
    'rate(http_requests_total[5m] smoothed)',
  ],
  [
    'fill',
    'Stands this number in for a series that is missing on either side. Experimental.',
    `${ERRORS} / fill (0) ${ALL}`,
  ],
  [
    'fill_left',
    'Stands this number in for a series that is missing on the left. Experimental.',
    `${ERRORS} / fill_left (0) ${ALL}`,
  ],
  [
    'fill_right',
    'Stands this number in for a series that is missing on the right. Experimental.',
    `${ALL} - fill_right (0) ${ERRORS}`,
  ],
  ['</', 'Removes a native histogram’s observations above the threshold.', `${NATIVE} </ 0.5`],
  ['>/', 'Removes a native histogram’s observations below the threshold.', `${NATIVE} >/ 0.5`],
  ['=~', 'The RE2 regex must match the whole value.', 'http_requests_total{code=~"5.."}'],
  ['!~', 'The RE2 regex must not match the whole value.', 'http_requests_total{code!~"2..|3.."}'],
];

/** The keywords and the less obvious operators. */
export const KEYWORDS: ReadonlyMap<string, KeywordHelp> = new Map(
  ROWS.map(([word, description, example]) => [word, { description, example }]),
);

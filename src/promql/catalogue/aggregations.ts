import { define, EXPERIMENTAL, SERIES } from './signature';

const MEMORY = 'process_resident_memory_bytes';
const SOME = { k: 'scalar', ...SERIES } as const;

export const AGGREGATION_ROWS = [
  define(
    'sum',
    SERIES,
    'Adds up the series in each group, floats or histograms.',
    'sum by (job) (rate(http_requests_total[5m]))',
  ),
  define('avg', SERIES, 'The mean of the series in each group.', `avg by (job) (${MEMORY})`),
  define('count', SERIES, 'How many series each group has.', 'count by (job) (up)'),
  define('min', SERIES, 'The lowest value in each group.', 'min by (job) (up)'),
  define('max', SERIES, 'The highest value in each group.', `max by (job) (${MEMORY})`),
  define(
    'group',
    SERIES,
    'Gives 1 for each group, which lists the label values that exist.',
    'group by (version) (build_info)',
  ),
  define(
    'stddev',
    SERIES,
    'How widely the values in each group spread: their population standard deviation.',
    `stddev by (job) (${MEMORY})`,
  ),
  define(
    'stdvar',
    SERIES,
    'The population variance of the values in each group.',
    `stdvar by (job) (${MEMORY})`,
  ),
  define(
    'topk',
    SOME,
    'Keeps the k highest series of each group, with all their labels. A graph may show more, as each step chooses anew.',
    `topk(3, ${MEMORY})`,
  ),
  define(
    'bottomk',
    SOME,
    'Keeps the k lowest series of each group, with all their labels.',
    `bottomk(3, ${MEMORY})`,
  ),
  define(
    'count_values',
    { label: 'string', ...SERIES },
    'Counts the series that have each value, and writes that value into the given label.',
    'count_values("state", up)',
  ),
  define(
    'quantile',
    { quantile: 'scalar', ...SERIES },
    'The quantile (0 to 1) of the values in each group. For buckets, use histogram_quantile.',
    `quantile(0.9, ${MEMORY})`,
  ),
  define(
    'limitk',
    SOME,
    'Keeps any k series of each group, the same ones each time.',
    'limitk(5, http_requests_total)',
    EXPERIMENTAL,
  ),
  define(
    'limit_ratio',
    { ratio: 'scalar', ...SERIES },
    'Keeps about this share of the series, chosen by their labels. A negative ratio picks from the other end: -0.9 keeps what 0.1 leaves out.',
    'limit_ratio(0.1, http_requests_total)',
    EXPERIMENTAL,
  ),
];

import { define, EXPERIMENTAL, WINDOW } from './signature';

const REQUESTS = 'http_requests_total[5m]';
const MEMORY = 'process_resident_memory_bytes[30m]';

function overGauge(name: string, description: string, traits = {}) {
  return define(name, WINDOW, description, `${name}(${MEMORY})`, traits);
}

export const WINDOW_ROWS = [
  define(
    'rate',
    WINDOW,
    'How fast a counter grows per second, on average over the window. It allows for resets and needs two samples.',
    `rate(${REQUESTS})`,
  ),
  define(
    'irate',
    WINDOW,
    'How fast a counter grows per second between its last two samples. It reacts at once, and is noisy.',
    `irate(${REQUESTS})`,
  ),
  define(
    'increase',
    WINDOW,
    'How much a counter grew over the window. It allows for resets and extrapolates to the edges, so it is rarely a whole number.',
    `increase(${REQUESTS})`,
  ),
  define(
    'resets',
    WINDOW,
    'How many times a counter went down in the window, as it does at a restart.',
    'resets(process_cpu_seconds_total[2h])',
  ),
  define(
    'changes',
    WINDOW,
    'How many times the value differed from the one before it in the window.',
    'changes(up[2h])',
  ),
  overGauge(
    'delta',
    'How much a gauge changed from the start of the window to its end, extrapolated to the edges.',
  ),
  overGauge('idelta', 'How much a gauge changed between its last two samples.'),
  overGauge('deriv', 'How fast a gauge changes per second: the slope of a line fitted to the window.'),
  define(
    'predict_linear',
    { ...WINDOW, seconds: 'scalar' },
    'Where a gauge will be after so many seconds, if it follows a line fitted to the window.',
    'predict_linear(disk_capacity_bytes{mode="used"}[1h], 4h)',
  ),
  define(
    'double_exponential_smoothing',
    { ...WINDOW, smoothing: 'scalar', trend: 'scalar' },
    'Smooths a gauge while following its trend. Both factors lie between 0 and 1; higher ones favour recent samples. Once named holt_winters.',
    `double_exponential_smoothing(${MEMORY}, 0.3, 0.1)`,
    EXPERIMENTAL,
  ),
  overGauge('avg_over_time', 'The mean of each series’ samples in the window.'),
  overGauge('min_over_time', 'The lowest sample of each series in the window.'),
  overGauge('max_over_time', 'The highest sample of each series in the window.'),
  define(
    'sum_over_time',
    WINDOW,
    'Adds up each series’ samples in the window. For a counter, use increase.',
    'sum_over_time(up[1h])',
  ),
  define(
    'count_over_time',
    WINDOW,
    'How many samples each series has in the window.',
    'count_over_time(up[1h])',
  ),
  define(
    'quantile_over_time',
    { quantile: 'scalar', ...WINDOW },
    'The quantile (0 to 1) of each series’ samples in the window.',
    `quantile_over_time(0.95, ${MEMORY})`,
  ),
  overGauge('stddev_over_time', 'The population standard deviation of each series’ samples in the window.'),
  overGauge('stdvar_over_time', 'The population variance of each series’ samples in the window.'),
  overGauge(
    'mad_over_time',
    'The median distance of the samples from their median: a spread that outliers hardly move.',
    EXPERIMENTAL,
  ),
  overGauge('first_over_time', 'The oldest sample of each series in the window.'),
  overGauge('last_over_time', 'The newest sample of each series in the window, which bridges gaps.'),
  define(
    'present_over_time',
    WINDOW,
    'Gives 1 for each series with any sample in the window.',
    'present_over_time(up[1h])',
  ),
  define(
    'absent_over_time',
    WINDOW,
    'Gives 1 when no series has a sample in the window, and nothing otherwise.',
    'absent_over_time(up{job="billing"}[10m])',
  ),
  overGauge(
    'ts_of_first_over_time',
    'When the oldest sample in the window was taken, in Unix seconds.',
    EXPERIMENTAL,
  ),
  overGauge(
    'ts_of_last_over_time',
    'When the newest sample in the window was taken, in Unix seconds.',
    EXPERIMENTAL,
  ),
  overGauge(
    'ts_of_min_over_time',
    'When each series was last at its lowest in the window, in Unix seconds.',
    EXPERIMENTAL,
  ),
  overGauge(
    'ts_of_max_over_time',
    'When each series was last at its highest in the window, in Unix seconds.',
    EXPERIMENTAL,
  ),
];

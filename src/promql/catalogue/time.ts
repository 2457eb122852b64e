import { define, EXPERIMENTAL, SERIES } from './signature';

const OF_THE_QUERY = { returns: 'scalar', ...EXPERIMENTAL } as const;

function ofDate(name: string, part: string, example: string) {
  const description = `${part}, in UTC, of each Unix time given, or else of the evaluation time.`;
  return define(name, { times: 'vector' }, description, example, { minArgs: 0 });
}

export const TIME_ROWS = [
  define('time', {}, 'The evaluation time, in Unix seconds.', 'time() - timestamp(up)', {
    returns: 'scalar',
  }),
  define('timestamp', SERIES, 'When each sample was taken, in Unix seconds.', 'timestamp(up)'),
  define(
    'start_timestamp',
    SERIES,
    'When each selected series began to count, in Unix seconds. It needs start timestamps to be stored and turned on.',
    'start_timestamp(http_requests_total)',
    EXPERIMENTAL,
  ),
  define(
    'start',
    {},
    'Where the graph begins, in Unix seconds. In a table it is the evaluation time.',
    'time() - start()',
    OF_THE_QUERY,
  ),
  define(
    'end',
    {},
    'Where the graph ends, in Unix seconds. In a table it is the evaluation time.',
    'end() - time()',
    OF_THE_QUERY,
  ),
  define('range', {}, 'How many seconds the graph covers. In a table it is 0.', 'range() / 1h', OF_THE_QUERY),
  define(
    'step',
    {},
    'The seconds between the points of the graph. In a table it is 0.',
    'rate(http_requests_total[step() + 1m])',
    OF_THE_QUERY,
  ),
  ofDate('minute', 'The minute of the hour (0 to 59)', 'minute(timestamp(up))'),
  ofDate('hour', 'The hour of the day (0 to 23)', 'hour() >= bool 9'),
  ofDate('day_of_week', 'The day of the week (0 is Sunday, 6 is Saturday)', 'day_of_week() == bool 0'),
  ofDate('day_of_month', 'The day of the month (1 to 31)', 'day_of_month() == bool 1'),
  ofDate('day_of_year', 'The day of the year (1 to 366)', 'day_of_year()'),
  ofDate('days_in_month', 'The length of the month (28 to 31 days)', 'days_in_month() - day_of_month()'),
  ofDate('month', 'The month (1 to 12)', 'month()'),
  ofDate('year', 'The year', 'year(timestamp(up))'),
];

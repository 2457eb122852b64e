import { define, EXPERIMENTAL, SERIES } from './signature';

const BY_LABELS = { ...SERIES, label: 'string' } as const;
const ANY_LABELS = { minArgs: 1, maxArgs: Infinity, ...EXPERIMENTAL };

export const SERIES_ROWS = [
  define(
    'label_replace',
    { ...SERIES, target: 'string', replacement: 'string', source: 'string', regex: 'string' },
    'Where the regex matches the whole source label, sets the target label to the replacement, in which $1 or ${name} is a captured group.',
    'label_replace(up, "host", "$1", "instance", "(.*):.*")',
  ),
  define(
    'label_join',
    { ...SERIES, target: 'string', separator: 'string', source: 'string' },
    'Sets the target label to the values of the source labels, with the separator between them.',
    'label_join(up, "target", "/", "job", "instance")',
    { minArgs: 3, maxArgs: Infinity },
  ),
  define(
    'info',
    { ...SERIES, matchers: 'vector' },
    'Copies labels from the info series (target_info, unless the matchers name another) with the same job and instance.',
    'info(up, {__name__="build_info"})',
    { minArgs: 1, ...EXPERIMENTAL },
  ),
  define(
    'absent',
    SERIES,
    'Gives 1 when there is no series, and nothing otherwise. For alerts on missing data.',
    'absent(up{job="billing"})',
  ),
  define(
    'vector',
    { value: 'scalar' },
    'Turns a number into one series with no labels.',
    'sum(up{job="billing"}) or vector(0)',
  ),
  define(
    'scalar',
    SERIES,
    'Turns a single series into a number. With none or several, it is NaN.',
    'scalar(sum(up))',
    { returns: 'scalar' },
  ),
  define(
    'sort',
    SERIES,
    'Orders a table by value, lowest first. It does nothing in a graph.',
    'sort(process_resident_memory_bytes)',
  ),
  define(
    'sort_desc',
    SERIES,
    'Orders a table by value, highest first. It does nothing in a graph.',
    'sort_desc(process_resident_memory_bytes)',
  ),
  define(
    'sort_by_label',
    BY_LABELS,
    'Orders a table by the given labels, with 2 before 10.',
    'sort_by_label(up, "job", "instance")',
    ANY_LABELS,
  ),
  define(
    'sort_by_label_desc',
    BY_LABELS,
    'Orders a table by the given labels, in reverse.',
    'sort_by_label_desc(up, "instance")',
    ANY_LABELS,
  ),
];

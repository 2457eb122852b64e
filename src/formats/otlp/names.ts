import type { Metric } from './messages';

const UNITS = new Map(
  Object.entries({
    ...{
      d: 'days',
      h: 'hours',
      min: 'minutes',
      s: 'seconds',
      ms: 'milliseconds',
      us: 'microseconds',
      ns: 'nanoseconds',
    },
    // "tibibytes" is how Prometheus spells it.
    ...{ By: 'bytes', KiBy: 'kibibytes', MiBy: 'mebibytes', GiBy: 'gibibytes', TiBy: 'tibibytes' },
    ...{ KBy: 'kilobytes', MBy: 'megabytes', GBy: 'gigabytes', TBy: 'terabytes' },
    ...{
      m: 'meters',
      V: 'volts',
      A: 'amperes',
      J: 'joules',
      W: 'watts',
      g: 'grams',
      Cel: 'celsius',
      Hz: 'hertz',
    },
    ...{ '%': 'percent', '1': '' },
  }),
);
const PER_UNITS = new Map(
  Object.entries({ s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week', mo: 'month', y: 'year' }),
);

function words(text: string): string[] {
  return text.match(/[a-zA-Z0-9:]+/g) ?? [];
}

/** A unit in braces, such as `{request}`, only says what is counted. */
function spellOut(unit: string, spellings: ReadonlyMap<string, string>): string {
  return /[{}]/.test(unit) ? '' : words(spellings.get(unit.trim()) ?? unit).join('_');
}

/** `By/s` gives `bytes` and `per_second`. */
function unitSuffixes(unit: string): string[] {
  const [main, ...rest] = unit.split('/');
  const per = spellOut(rest.join('/'), PER_UNITS);
  return [spellOut(main, UNITS), per && `per_${per}`].filter((suffix) => suffix !== '');
}

export function translateUnit(unit: string): string {
  return unitSuffixes(unit).join('_');
}

/** `http.server.duration` in `s` gives `http_server_duration_seconds`. The empty string if nothing of it is left. */
export function translateMetricName({ name, unit, sum, gauge }: Metric): string {
  const own = words(name);
  if (own.length === 0) return '';
  const all = [...own, ...unitSuffixes(unit).filter((suffix) => !own.includes(suffix))];
  const last = sum?.isMonotonic ? 'total' : gauge && unit === '1' ? 'ratio' : undefined;
  const ordered = last ? [...all.filter((word) => word !== last), last] : all;
  return ordered.join('_').replace(/^\d/, '_$&');
}

export function translateLabelName(key: string): string {
  return key
    .replace(/[^a-zA-Z0-9]/gu, '_')
    .replace(/^_(?!_)/, 'key_')
    .replace(/^\d/, 'key_$&');
}

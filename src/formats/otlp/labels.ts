import { labelsFrom, METRIC_NAME, type LabelEntry, type Labels } from '../../model/labels/labels';
import type { Exemplar } from '../../model/metadata';
import { compareStrings } from '../../model/text/strings';
import { NO_TIME } from '../batch';
import { fitsExemplar } from '../limits';
import type { LoadOptions } from '../options';
import { valueText, type KeyValue, type Metric, type OtlpExemplar, type ScopeMetrics } from './messages';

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

const IDENTIFYING = ['service.namespace', 'service.name', 'service.instance.id'];

/** Keys that become one label have their values joined with `;`, in the order of the keys. */
function attributeEntries(
  attributes: readonly KeyValue[],
  { keepOtlpNames }: LoadOptions,
  prefix = '',
): LabelEntry[] {
  const values = new Map<string, string>();
  for (const { key, value } of attributes.toSorted((a, b) => compareStrings(a.key, b.key))) {
    if (key === '') continue;
    const name = keepOtlpNames ? prefix + key : translateLabelName(prefix + key);
    const earlier = values.get(name);
    values.set(name, earlier ? `${earlier};${valueText(value)}` : valueText(value));
  }
  return [...values];
}

function filled(entries: readonly LabelEntry[]): LabelEntry[] {
  return entries.filter(([, value]) => value !== '');
}

/** The labels that one resource and its scopes give to their series. */
export class ResourceLabels {
  private readonly attributes: readonly KeyValue[];
  private readonly options: LoadOptions;
  private readonly target: readonly LabelEntry[];
  private readonly promoted: readonly LabelEntry[];
  private scope: readonly LabelEntry[] = [];

  constructor(attributes: readonly KeyValue[], options: LoadOptions) {
    this.attributes = attributes;
    this.options = options;
    const [namespace, service, instance] = IDENTIFYING.map((name) =>
      valueText(attributes.find(({ key }) => key === name)?.value),
    );
    this.target = filled([
      ['job', namespace && service ? `${namespace}/${service}` : service],
      ['instance', instance],
    ]);
    // People see an attribute as a label of `target_info`, so they may ask for it by that name.
    const isPromoted = ({ key }: KeyValue) =>
      options.promoteAttributes?.some((name) => name === key || name === translateLabelName(key));
    this.promoted = attributeEntries(attributes.filter(isPromoted), options);
  }

  untranslated(): Labels {
    return labelsFrom(this.attributes.map(({ key, value }) => [key, valueText(value)]));
  }

  /** `undefined` where it would say nothing, or could not be joined to anything. */
  targetInfo(): Labels | undefined {
    const others = this.attributes.filter(({ key }) => !IDENTIFYING.includes(key));
    if (others.length === 0 || this.target.length === 0) return undefined;
    return labelsFrom([
      ...attributeEntries(others, this.options),
      ...this.target,
      [METRIC_NAME, 'target_info'],
    ]);
  }

  enterScope({ scope, schemaUrl }: ScopeMetrics): void {
    if (!this.options.promoteScope || scope.name === '') this.scope = [];
    else {
      this.scope = [
        ...attributeEntries(scope.attributes, this.options, 'otel_scope_'),
        ['otel_scope_name', scope.name],
        ['otel_scope_version', scope.version],
        ['otel_scope_schema_url', schemaUrl],
      ];
    }
  }

  /** Later entries win: a point's attributes over promoted ones, and `job` and `instance` over both. */
  of(name: string, attributes: readonly KeyValue[]): Labels {
    const own = filled(attributeEntries(attributes, this.options));
    return labelsFrom([...this.promoted, ...own, ...this.target, ...this.scope, [METRIC_NAME, name]]);
  }
}

export function toExemplar({ traceId, spanId, filteredAttributes, ...exemplar }: OtlpExemplar): Exemplar {
  const ids = Object.entries({ trace_id: traceId, span_id: spanId }).filter(([, id]) => /[^0]/.test(id));
  const all = [...filteredAttributes.map(({ key, value }): LabelEntry => [key, valueText(value)]), ...ids];
  return {
    labels: labelsFrom(fitsExemplar(all) ? all : ids),
    value: exemplar.asDouble ?? exemplar.asInt ?? 0,
    time: exemplar.timeUnixNano || NO_TIME,
  };
}

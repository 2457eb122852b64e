// Seeded, well-typed queries whose answers Prometheus defines: which of two tied series `topk` keeps, say, is hidden
// behind an aggregation. Functions whose last digit differs between Go and JavaScript come only outermost, where no
// `floor` or `==` can turn that digit into a different answer. differences.ts says what else is left out, and why.
import { MINUTE, SECOND } from '../../src/model/time/duration';
import { chooser, COMPARISONS, words } from './choices';
import { cornerQuery, latestQuery } from './corners';
import { END, START } from './data';

const FLOAT_METRICS = words(
  'requests_total requests_total errors_total temperature temperature level latency_bucket load idle_total',
);
const COUNTER_HISTOGRAMS = words('latency latency growing growing size migrating');
const HISTOGRAM_METRICS = [...COUNTER_HISTOGRAMS, 'queue'];
const HISTOGRAM_NAME = new RegExp(`\\b(${HISTOGRAM_METRICS.join('|')})\\b`);
const MATCHERS = words(
  'job="api" job!="api" instance=~"a:1.*" instance!~"a:[12]" code=~"5..|" side!="south" zone=""',
);
const GROUPINGS = [
  '',
  'by (job)',
  'by (instance, code)',
  'without (instance)',
  'without ()',
  'by (le)',
  'by (__name__)',
];
const MATCHINGS = ['', '', 'on (job, instance)', 'ignoring (code, side, le)', 'on (job)', 'on ()'];
const RANGE_FUNCTIONS = words('rate rate rate increase delta irate idelta resets changes').concat(
  words('sum avg count last present absent').map((name) => `${name}_over_time`),
);
const FLOAT_RANGE_FUNCTIONS = words('min max stddev stdvar ts_of_min ts_of_max ts_of_last').map(
  (name) => `${name}_over_time`,
);
const EXACT_FUNCTIONS = words('abs ceil floor round sgn sqrt rad deg timestamp absent');
const CALENDAR = words('minute hour day_of_week day_of_month day_of_year days_in_month month year');
const ROUNDED_FUNCTIONS = words(
  'exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh',
);

/** With `latest`, it also writes what only a Prometheus newer than ours would answer rightly, or at all. */
export function queryGenerator(seed: number, { latest }) {
  const choices = chooser(seed);
  const { random, pick, oneOf, maybe } = choices;
  const someTime = () =>
    START + 5 * SECOND * Math.floor((random() * (END - START + 6 * MINUTE)) / (5 * SECOND));

  const length = () => pick(words('20s 45s 1m 1m 2m 5m 5m 7m30s 20m (1m+30s) 90'));
  const modifiers = () =>
    maybe(0.15, ` offset ${pick(words('1m 7s 6m -45s'))}`) +
    maybe(0.08, ` @ ${pick([someTime() / SECOND, 'start()', 'end()'])}`);
  const name = (metrics) => pick(metrics) + maybe(0.4, `{${pick(MATCHERS)}}`);
  const several = () => `{__name__=~"${pick(['errors_total|level', 'level|latency', '.*_total'])}"}`;
  const selector = (metrics) => (random() < 0.04 ? several() : name(metrics));
  const number = () => pick(words('0 1 2 -1 0.5 10 25 1e3 2.5 NaN Inf'));
  const quantile = () => pick(words('0 0.1 0.25 0.5 0.5 0.9 0.99 1 1.5 -1'));

  const scalar = (depth) =>
    depth <= 0 || random() < 0.6
      ? number()
      : oneOf(
          () => `(time() % ${pick([7, 60])})`,
          () => `scalar(${floats(depth - 1)})`,
          () =>
            `(${scalar(depth - 1)} ${pick(['+', '-', '*', '/', '%', '> bool', '== bool'])} ${scalar(depth - 1)})`,
        );
  const range = (depth, metrics, inner) => {
    const body = depth > 0 && random() < 0.3 && inner(depth - 1);
    const allowed = body && (latest || !HISTOGRAM_NAME.test(body) || body.startsWith('histogram_'));
    if (!allowed) return `${selector(metrics)}[${length()}]${modifiers()}`;
    return `(${body})[${length()}:${pick(['', '15s', '37s', '1m'])}]${modifiers()}`;
  };
  const floatRange = (depth) => range(depth, [...FLOAT_METRICS, 'migrating'], floats);
  const joined = (left, operators, right) =>
    oneOf(
      () => `(${left} ${pick(operators)} ${pick(MATCHINGS)} ${right})`,
      () => `(sum by (job) (${left}) ${pick(operators)} sum by (job) (${right}))`,
      () => `(${left} ${pick(operators)} on (job) group_left () sum by (job) (${right}))`,
      () => `(sum by (instance) (${left}) ${pick(operators)} on (instance) group_right () ${right})`,
      () => `(${left} ${pick(words('and or unless'))} ${pick(MATCHINGS)} ${right})`,
    );
  const classic = (depth, metrics = ['latency_bucket']) =>
    oneOf(
      () => name(metrics),
      () => `rate(${name(['latency_bucket'])}[${length()}])`,
      () => `sum by (le, job) (increase(latency_bucket[${length()}]))`,
      () => (random() < 0.3 ? floats(depth) : `rate(size[${length()}])`),
    );

  function histograms(depth) {
    // `* 1` removes empty buckets: see `emptyBuckets` among the differences.
    if (depth <= 0) return (name(HISTOGRAM_METRICS) + modifiers()).replace(/^growing.*/, '($& * 1)');
    const inner = () => histograms(depth - 1);
    return oneOf(
      ...Array(2).fill(
        () =>
          `${pick(['rate', 'increase'])}(${range(depth, COUNTER_HISTOGRAMS, () => name(COUNTER_HISTOGRAMS))})`,
      ),
      () =>
        `${pick(words('delta irate idelta sum_over_time last_over_time'))}(${range(depth, HISTOGRAM_METRICS, histograms)})`,
      () => `sum ${pick(GROUPINGS)} (${inner()})`,
      () => `(${inner()} ${pick(words('* / *'))} ${pick(words('2 0.5 -1 0 4'))})`,
      () => `(-${inner()})`,
      () => joined(inner(), words('+ - + - == != *'), inner()),
      () => joined(inner(), words('* /'), floats(0)),
    );
  }

  function floats(depth) {
    if (depth <= 0) return selector(FLOAT_METRICS) + modifiers();
    const inner = () => (random() < 0.05 ? histograms(depth - 1) : floats(depth - 1));
    const operators = [...words('+ - * / % + - * /'), ...COMPARISONS, `${pick(COMPARISONS)} bool`];
    const grouping = pick(GROUPINGS);
    return oneOf(
      () => `${pick(RANGE_FUNCTIONS)}(${floatRange(depth)})`,
      () => `${pick(RANGE_FUNCTIONS)}(${floatRange(depth)})`,
      () => `${pick([...FLOAT_RANGE_FUNCTIONS, 'deriv'])}(${floatRange(depth)})`,
      () =>
        oneOf(
          () => `quantile_over_time(${quantile()}, ${floatRange(depth)})`,
          () => `mad_over_time(${name(['requests_total', 'level'])}[${length()}])`,
          () => `predict_linear(${floatRange(depth)}, ${scalar(depth - 1)})`,
          () => `double_exponential_smoothing(${floatRange(depth)}, 0.3, ${pick([0.1, 0.8])})`,
          () =>
            `${pick(words('resets changes count_over_time'))}(${range(depth, HISTOGRAM_METRICS, histograms)})`,
        ),
      () => `${pick(words('sum sum avg min max count group'))} ${grouping} (${inner()})`,
      () =>
        oneOf(
          () => `quantile ${grouping} (${quantile()}, ${inner()})`,
          () => `count_values ${grouping} ("value", ${inner()})`,
          () => `max ${grouping} (bottomk ${grouping} (${pick([0, 1, 2, 3])}, ${inner()}))`,
          () => `sum ${grouping} (topk ${grouping} (${pick([1, 2, 5, 'time() % 4'])}, ${inner()}))`,
          () => `count ${grouping} (limitk ${grouping} (${pick([1, 3])}, ${inner()}))`,
          () => `${pick(['topk', 'bottomk'])} ${grouping} (2, temperature{side="north"})`,
          () => `limit_ratio(${pick([0.3, -0.6, 2])}, ${inner()})`,
        ),
      () => `${pick(EXACT_FUNCTIONS)}(${inner()})`,
      () =>
        oneOf(
          () => `clamp(${inner()}, ${scalar(depth - 1)}, ${scalar(depth - 1)})`,
          () => `${pick(words('clamp_min clamp_max round'))}(${inner()}, ${scalar(depth - 1)})`,
          () => `${pick(CALENDAR)}(${maybe(0.8, `${inner()} * 1e6`)})`,
          () => `vector(${scalar(depth)})`,
          () => `(-${inner()})`,
          () =>
            `label_replace(${inner()}, "${pick(words('host job __name__'))}", "\${2}_$1", "instance", "(a):(.*)")`,
          () => `label_join(${inner()}, "${pick(words('both instance'))}", "/", "job", "code")`,
          () => `(${inner()} * on (job, instance) group_left (version) target_info)`,
        ),
      () => `(${inner()} ${pick(operators)} ${scalar(depth - 1)})`,
      () => `(${scalar(depth - 1)} ${pick(operators)} ${inner()})`,
      () => joined(inner(), operators, inner()),
      () => joined(inner(), operators, inner()),
      () => `histogram_${pick(words('count sum avg'))}(${histograms(depth - 1)})`,
      () => `histogram_quantile(${quantile()}, ${classic(depth - 1, ['latency_bucket', 'ragged_bucket'])})`,
    );
  }

  const bound = () => pick(words('-Inf 0.1 0.3 1 2 7 Inf'));
  const outermost = (depth) =>
    oneOf(
      ...Array(6).fill(() => floats(depth)),
      ...Array(2).fill(() => histograms(depth)),
      () => `histogram_quantile(${quantile()}, ${histograms(depth - 1)})`,
      () =>
        `histogram_fraction(${bound()}, ${bound()}, ${oneOf(
          () => histograms(depth - 1),
          () => classic(0),
        )})`,
      () =>
        oneOf(
          () => `${pick(ROUNDED_FUNCTIONS)}(${floats(0)} / 10)`,
          () => `${floats(depth - 1)} ${pick(['^', 'atan2'])} ${number()}`,
          () => `${pick(['stddev', 'stdvar'])} ${pick(GROUPINGS)} (${floats(depth - 1)})`,
          () => `histogram_${pick(['stddev', 'stdvar'])}(${histograms(depth - 1)})`,
          () => `avg ${pick(GROUPINGS)} (${histograms(depth - 1)})`,
          () => `avg_over_time(${range(0, HISTOGRAM_METRICS, histograms)})`,
          () => scalar(depth),
        ),
    );

  /** A query, and either a `time` or a `grid`. With `ordered`, the order of its series is part of the answer. */
  return () => {
    const depth = pick([1, 1, 2, 2, 3, 4]);
    const luck = random();
    if (luck < 0.03)
      return {
        query: oneOf(
          () => floatRange(depth),
          () => range(depth, HISTOGRAM_METRICS, histograms),
        ),
        time: someTime(),
      };
    if (luck < 0.06) {
      const sorted = pick([
        'sort(temperature{side="north"})',
        `${pick(['sort', 'sort_desc'])}(load or vector(NaN))`,
        'sort_desc(rate(requests_total{code="200"}[5m]) > 0)',
        'topk(3, temperature{side="north"})',
        `${pick(['topk', 'bottomk'])}(${pick([1, 7, 20, 99])}, load)`,
        `sort_by_label${maybe(0.5, '_desc')}(load, "cpu", "instance")`,
        `sort_by_label({"http.active"}, "service.name")`,
        `sort_by_label${maybe(0.5, '_desc')}(${floats(0)}, "instance")`,
      ]);
      return { query: sorted, time: someTime(), ordered: true };
    }
    if (luck < 0.08)
      return { query: `info(${name(FLOAT_METRICS)}${maybe(0.5, ', {zone=~"eu|"}')})`, time: someTime() };
    const parts = {
      length,
      modifiers,
      floats: () => floats(depth - 1),
      histograms: () => histograms(depth - 1),
    };
    const query =
      random() < 0.3
        ? (latest ? pick([cornerQuery, latestQuery]) : cornerQuery)(choices, parts)
        : outermost(depth);
    if (luck < 0.4) return { query, time: someTime() + pick([0, 0, 0, 1, -1]) };
    const [start, step] = [someTime() - 8 * MINUTE, pick([7, 15, 15, 30, 60, 130]) * SECOND];
    const span = Math.floor(random() * (random() < 0.05 ? 300 : 30) * step);
    const hasSubquery = /:\w*\]/.test(query);
    return { query, grid: { start, end: start + span - (hasSubquery ? span % step : 0), step } };
  };
}

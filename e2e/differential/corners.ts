// Queries aimed at the engine's quick paths and at the edges where they hand over, which random trees seldom reach.
import { COMPARISONS, words } from './choices';

const GROUPINGS = ['', 'by (job)', 'by (cpu)', 'by (job, cpu)', 'without (cpu)'];
const PER_TARGET = words('build_info build_info target_info level errors_total');
const TARGET_MATCHINGS = [
  'on (instance)',
  'on (job, instance)',
  'ignoring (cpu, code, release, version, zone)',
];
const COPIED = ['', '', 'release', 'version, zone', 'cpu', 'code', 'nothing'];
const ODD_MATCHINGS = ['on (__name__, instance, cpu)', 'on (cpu, instance, nothing)', 'ignoring (job)', ''];
const REGEXES = words(
  String.raw`a:1|d:2| a:.* .*:1 .*:.* .+ .* a\\:1 (?i)A:1.? [^a].* a:\\d{2} ^a:1$ | (a|d):1`,
);
const REPLACEMENTS = words('$1 ${1}x $1x $host $$1 $0 $3 é');

export function cornerQuery({ pick, oneOf, maybe }, { length, modifiers, floats }) {
  const operator = () => pick([...words('* * / + - %'), ...COMPARISONS, `${pick(COMPARISONS)} bool`]);
  const varying = (scale) => `(time() % 97) / 97 * ${scale}`;
  const untied = () =>
    oneOf(
      () => `load${modifiers()}`,
      () => `(load > ${pick([0, 5])})`,
      () => `${pick(words('max min avg last'))}_over_time(load[${length()}])`,
    );
  const many = () =>
    oneOf(
      untied,
      () => 'requests_total',
      () => `rate(requests_total[${length()}])`,
      () => '{__name__=~"load|level"}',
      () => '(load * 1 or level * 1)',
    );
  const one = () => pick(PER_TARGET) + maybe(0.3, '{job="api"}') + modifiers();
  const window = (metrics) =>
    oneOf(
      () => `${pick(metrics)}[${length()}]${modifiers()}`,
      () => `${pick(metrics)}[${pick(words('15s 30s 1m 15m 40m'))}]`,
      () => `${pick(metrics)}[${length()}:${pick(words('1s 5s 15s'))}]`,
    );
  const ranked = () =>
    `${pick(['topk', 'bottomk'])} ${pick(GROUPINGS)} (${pick([1, 2, 2.9, 4, 9, 17, 1e9, varying(12), varying(3)])}, ${untied()})`;
  const groupLeft = () =>
    `${many()} ${operator()} ${pick(TARGET_MATCHINGS)} group_left (${pick(COPIED)}) ${one()}`;

  return oneOf(
    ranked,
    () => `sum ${pick(GROUPINGS)} (${ranked()})`,
    groupLeft,
    () => `${many()} ${pick(['*', '>'])} on (instance) group_left (__name__) ${one()}`,
    () => `${pick(words('sum max count'))} by (release, job) (${groupLeft()})`,
    () => `max_over_time((${groupLeft()})[${length()}:30s])`,
    () => `${one()} ${operator()} ${pick(TARGET_MATCHINGS)} group_right (${pick(COPIED)}) ${many()}`,
    () => `${one()} ${operator()} ${pick(TARGET_MATCHINGS)} ${one()}`,
    () => `${untied()} ${pick([operator(), '^', 'atan2'])} ${pick(ODD_MATCHINGS)} load offset 1m`,
    () => [floats(), untied(), one(), 'vector(0)'].reduce((a, b) => `${a} or ${pick(['', 'on (job)'])} ${b}`),
    () =>
      `quantile_over_time(${pick([0, 0.3, 0.5, 1, varying(1.1)])}, ${window(words('temperature level load'))})`,
    () => `quantile ${pick(GROUPINGS)} (${pick([0.3, 0.9, varying(1)])}, ${many()})`,
    () =>
      `${pick(words('min max ts_of_min ts_of_max'))}_over_time(${window(words('temperature level load'))})`,
    () =>
      `${pick(words('rate increase delta resets changes'))}(${window(words('idle_total errors_total level'))})`,
    () =>
      `rate({__name__=~"errors_total|${pick(words('idle_total build_info requests_total'))}"}[${length()}])`,
    () =>
      oneOf(
        () => `${pick(words('avg sum'))}_over_time(${window(['vast'])})`,
        () => `${pick(words('avg sum max'))} ${pick(GROUPINGS)} (vast)`,
        () => `limit_ratio(${pick([0.5, -0.5, varying(1)])}, ${pick(['load', '{"http.active"}'])})`,
        () => `count(limitk(${varying(9)}, load))`,
        () =>
          `count_values ${pick(GROUPINGS)} ("${pick(words('job cpu a.b'))}", ${pick(['level', 'round(load)', 'vast'])})`,
      ),
    () =>
      oneOf(
        () => `${pick(words('sum avg'))} by (job) ({__name__=~"size|growing"})`,
        () =>
          `histogram_quantile(0.4, label_replace({__name__=~"size|ragged_bucket"}, "__name__", "x", "", ""))`,
        () => `${pick(words('topk limitk limit_ratio'))}(${pick(words('NaN 1e19 -1e19 -3'))}, vector(1))`,
        () => `+(level - 2) ^ ${pick(words('Inf -Inf -pi()'))}`,
        () => `count_values("exactly", load ^ ${pick([2, 3, 7, -1, -4, 0.5])})`,
      ),
    () =>
      oneOf(
        () => `level{instance${pick(['=~', '!~'])}"${pick(REGEXES)}"}`,
        () => `label_replace(level, "to", "${pick(REPLACEMENTS)}", "instance", "(?P<host>a)?(.*)")`,
        () =>
          `label_replace(${one()}, "${pick(words('release job to'))}", "", "instance", "${pick(REGEXES)}")`,
        () =>
          `sum by ("service.name") ({"http.active", "service.name"${pick(['!="é"', '=~"."', '=~".+b."'])}})`,
        () => `absent(nothing{${pick(['a="1", b=~"2"', 'a="1", a="2"', 'a="1", a!="2"', 'a=""'])}})`,
      ),
  );
}

/** What came after the Prometheus that we can run. */
export function latestQuery({ pick, oneOf }, { length, modifiers, floats, histograms }) {
  const metric = () => pick(words('errors_total load growing latency migrating'));
  const fill = () => pick(['fill (0)', 'fill_left (1)', 'fill_right (NaN)']);
  return oneOf(
    () =>
      `${pick(words('rate increase delta'))}(${metric()}[${length()}] ${pick(['anchored', 'smoothed'])}${modifiers()})`,
    () => `${pick(words('resets changes'))}(${metric()}[${length()}] anchored${modifiers()})`,
    () => `${metric()} smoothed${modifiers()}`,
    () => `${pick(words('first ts_of_first'))}_over_time(${metric()}[${length()}])`,
    () => `${floats()} ${pick(words('+ / >'))} ${fill()} ${floats()}`,
    () => `load * on (instance) group_left (release) ${fill()} build_info${modifiers()}`,
    () => `${histograms()} ${pick(['</', '>/'])} ${pick([-1, 0, 0.7, 3])}`,
    () => `histogram_quantiles(${pick([histograms(), 'ragged_bucket'])}, "q", 0.1, time() % 2)`,
    () => `info(${floats()}, {__name__=~"${pick(['build_info', '.+_info'])}"})`,
  );
}

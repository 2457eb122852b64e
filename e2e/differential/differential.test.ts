// SEED picks other data and queries, and QUERIES how many: `QUERIES=20000 npx vitest run e2e/differential`.
import { expect, it, onTestFinished } from 'vitest';
import { seededRandom } from '../../src/model/math/random';
import { Pacer } from '../../src/model/pacer';
import { MINUTE, SECOND } from '../../src/model/time/duration';
import { LocalSource } from '../../src/sources/local-source';
import { startPrometheus } from '../support/peers';
import { remoteWrite } from '../support/remote-write';
import { missing } from '../support/requirements';
import { annotationsOf, askPrometheus, askSource, resultDifference } from './compare';
import { seededStore, START } from './data';
import { ANNOTATION_CHANGES, inCommonWords, RESULT_CHANGES } from './differences';
import { queryGenerator } from './queries';

const SEED = Number(process.env.SEED ?? 1);
const QUERIES = Number(process.env.QUERIES ?? 600);
const store = seededStore(SEED);
const source = new LocalSource(store);

function annotationDifference(ours, theirs) {
  const [a, b] = [ours, theirs].map((reply) => annotationsOf(reply).map(inCommonWords));
  const changed = (text) => Object.values(ANNOTATION_CHANGES).some((pattern) => pattern.test(text));
  const only = (some, others) => some.filter((text) => !others.includes(text) && !changed(text));
  const differences = [
    ...only(a, b).map((text) => `ours: ${text}`),
    ...only(b, a).map((text) => `theirs: ${text}`),
  ];
  return ours.error || differences.length === 0 ? undefined : differences.join('; ');
}

it.skipIf(missing('prometheus'))(
  `answers ${QUERIES} generated queries as Prometheus does`,
  { timeout: 120_000 + 100 * QUERIES },
  async () => {
    const prometheus = await startPrometheus({
      flags: ['--enable-feature=promql-experimental-functions,promql-duration-expr'],
    });
    onTestFinished(prometheus.stop);
    await remoteWrite(prometheus.url, store);
    const generate = queryGenerator(SEED, { latest: false });
    const [unexplained, tally] = [[], {}];
    for (let i = 0; i < QUERIES; i++) {
      const request = generate();
      const [theirs, ours] = await Promise.all([
        askPrometheus(prometheus.url, request),
        askSource(source, request),
      ]);
      expect(theirs.errorType, `${request.query}: ${theirs.error}`).not.toBe('bad_data');
      const difference =
        resultDifference(ours, theirs, request.ordered) ?? annotationDifference(ours, theirs);
      const change =
        difference &&
        Object.keys(RESULT_CHANGES).find((name) => RESULT_CHANGES[name](request.query, ours, theirs));
      const agreement = ours.error
        ? 'same error'
        : ours.data.result.length === 0
          ? 'both empty'
          : 'same values';
      const outcome = difference ? (change ?? 'unexplained') : agreement;
      tally[outcome] = (tally[outcome] ?? 0) + 1;
      if (outcome === 'unexplained') unexplained.push(`${JSON.stringify(request)}\n${difference}`);
    }
    console.log(tally);
    expect(unexplained).toEqual([]);
    // Guards against a generator, or a list of changes, under which everything agrees for want of trying.
    expect(tally['same values']).toBeGreaterThan(0.65 * QUERIES);
    expect(tally['same values'] + tally['both empty'] + tally['same error']).toBeGreaterThan(0.98 * QUERIES);
  },
);

function atStep({ data }, time) {
  const result = data.result.flatMap(({ metric, values = [], histograms = [] }) => {
    const [value, histogram] = [values, histograms].map((points) =>
      points.find(([at]) => at === time / SECOND),
    );
    return value ? { metric, value } : histogram ? { metric, histogram } : [];
  });
  return { status: 'success', data: { resultType: 'vector', result } };
}

it('gives at each step of a long range what an instant query gives there', async () => {
  const generate = queryGenerator(SEED, { latest: true });
  // Long enough for a series to be worked through in several stretches.
  const grid = { start: START, end: START + 40 * MINUTE, step: 4 * SECOND };
  let compared = 0;
  while (compared < 80) {
    const { query, grid: isRange } = generate();
    if (!isRange || /(start|end)\(\)|time\(\) % 4|time\(\) % 97.* @ /.test(query)) continue;
    const range = await askSource(source, { query, grid });
    for (const step of range.error ? [] : [0, 249, 250, 377, 600]) {
      const time = grid.start + step * grid.step;
      const instant = await askSource(source, { query, time });
      if (instant.data?.resultType !== 'scalar')
        expect(resultDifference(atStep(range, time), instant), query).toBeUndefined();
    }
    compared++;
  }
});

it('gives the same answer wherever it pauses', async () => {
  const generate = queryGenerator(SEED, { latest: true });
  const random = seededRandom(SEED);
  const { due } = Pacer.prototype;
  onTestFinished(() => void (Pacer.prototype.due = due));
  for (let i = 0; i < 100; i++) {
    const request = generate();
    Pacer.prototype.due = () => false;
    const unpaused = await askSource(source, request);
    Pacer.prototype.due = () => random() < 0.3;
    expect(await askSource(source, request), request.query).toEqual(unpaused);
  }
});

it('compares values, labels and errors', () => {
  const reply = (value, job = 'a') => ({
    status: 'success',
    data: { resultType: 'vector', result: [{ metric: { job }, value: [1, value] }] },
  });
  expect(resultDifference(reply('1'), reply('1.0000000000001'))).toBeUndefined();
  for (const other of [
    reply('1.0000001'),
    reply('NaN'),
    reply('+Inf'),
    reply('1', 'b'),
    { errorType: 'execution' },
  ]) {
    expect(resultDifference(reply('1'), other)).toBeDefined();
  }
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatSeries } from '../../model/labels/labels';
import { plainText } from '../../model/text/prose';
import { MINUTE } from '../../model/time/duration';
import { parseQuery } from '../../promql/parse';
import { LocalSource } from '../../sources/local-source';
import { END, querierOf, shopStore, windowsOf } from '../shop.testing';
import { explainAggregation } from './aggregation';
import { explainJoin } from './join';
import { computedScalars, explainMapping, mappedInput } from './mapping';
import { funnelOf } from './matcher-funnel';
import { explainHistograms, fractionSteps, quantileSteps } from './quantile';
import { summarize } from './summary';
import { describeWindow, explainWindow, rateSteps } from './window';

const shop = new LocalSource(shopStore());

async function explain(explainer, query: string, time = END) {
  return explainer(parseQuery(query), (await querierOf(shop, { time })).querier);
}

const values = (group) => group?.members.map(({ value }) => value);

describe('a selector', () => {
  it('counts what each matcher leaves, the name first', async () => {
    const steps = await explain(
      funnelOf,
      '{code!="500", __name__="http_requests_total", job="payments", route="/", method="GET"}',
    );
    expect(steps.map(({ matcher, count }) => [matcher.name, count])).toEqual([
      ['__name__', 26],
      ['code', 14],
      ['job', 4],
      ['route', 0],
      ['method', 0],
    ]);
  });

  it('gives the value that the source does, also when that is smoothed', async () => {
    const node = parseQuery('counted_total smoothed');
    const { querier } = await querierOf(shop, { time: END - 30_000 });
    const explanation = await explainWindow(node, undefined, ['__name__', 'counted_total'], [], querier);
    expect(plainText(describeWindow(node, undefined, explanation))).toMatch(
      /is 30 s old. Smoothed, it gives 240.$/,
    );
  });

  it('states the look-back only where the source does', () => {
    expect(plainText(summarize(parseQuery('up'), END, MINUTE))).toContain('It looks back 1m,');
    expect(plainText(summarize(parseQuery('up'), END, undefined))).toContain('does not say how far');
  });

  it('says which time it reads', () => {
    expect(plainText(summarize(parseQuery('up[10m] @ 3600 offset 5m'), END))).toBe(
      'Selects all samples of each matching series in the 10m up to 1970-01-01T00:55:00Z. A sample right at the start, 1970-01-01T00:45:00Z, is left out. @ pins it to 1970-01-01T01:00:00Z. offset moves it 5m back.',
    );
    expect(plainText(summarize(parseQuery('up[5m:2m]'), END))).toContain(
      '2 steps, the last at 2023-11-14T22:12:00Z',
    );
  });
});

describe('an aggregation', () => {
  const groupsOf = async (query) =>
    (await explain(explainAggregation, query)).groups.map((group) => [
      formatSeries(group.key),
      values(group),
      group.results.map(({ value }) => value),
    ]);

  it('lists the series and the result of each group', async () => {
    expect(await groupsOf('sum by (node) (pod_info)')).toEqual([
      ['{node="n1"}', [1, 1], [2]],
      ['{node="n2"}', [1], [1]],
    ]);
    expect(await groupsOf('topk(1, pod_cpu)')).toEqual([['{}', [1, 2], [2]]]);
    expect(await groupsOf('count_values without (pod) ("v", pod_cpu)')).toEqual([['{}', [1, 2], [1, 1]]]);
    expect(await groupsOf('max by (__proto__) (awkward)')).toEqual([
      [String.raw`{__proto__="a\"b\\c\nd"}`, [1], [1]],
      ['{__proto__="plain"}', [2], [2]],
    ]);
  });
});

describe('an operator', () => {
  const groupsOf = async (query) =>
    (await explain(explainJoin, query)).groups.map(({ key, status, left, right, results }) => [
      key[1],
      status,
      values(left),
      values(right),
      values(results),
    ]);

  it('shows partners, the unmatched and results', async () => {
    expect(await groupsOf('jobs_ok_total / jobs_retried_total')).toEqual([
      ['print', 'left-only', [400], undefined, undefined],
      ['mail', 'matched', [200], [20], [10]],
    ]);
    expect(await groupsOf('pod_cpu > maintenance * 3')).toEqual([
      ['a', 'matched', [1], [0], [1]],
      ['b', 'matched', [2], [3], undefined],
    ]);
  });

  it('shows what a set operator keeps', async () => {
    expect(await groupsOf('jobs_retried_total or jobs_ok_total')).toEqual([
      ['print', 'right-only', undefined, [400], [400]],
      ['mail', 'matched', [20], [200], [20]],
    ]);
    expect(await groupsOf('pod_cpu unless on (pod) pod_info{node="n1"}')).toEqual([
      ['b', 'left-only', [2], undefined, [2]],
      ['a', 'matched', [1], [1, 1], undefined],
    ]);
  });

  it('shows duplicates exactly where the evaluation fails', async () => {
    const sides = fc.constantFrom('pod_cpu', 'pod_info', 'pod_info{pod="b"}', 'pod_cpu{pod="b"}', 'nothing');
    const operators = fc.constantFrom(
      '* on (pod)',
      '* on (pod) group_left',
      '* on (pod) group_right',
      '+ on ()',
      '+ ignoring (uid, node)',
      'and on (pod)',
    );
    await fc.assert(
      fc.asyncProperty(sides, operators, sides, async (...parts) => {
        const { groups, failure } = await explain(explainJoin, parts.join(' '));
        expect(groups.some(({ status }) => status === 'duplicate')).toBe(failure !== undefined);
      }),
    );
  });

  it('marks the labels that keep the sides apart', async () => {
    expect((await explain(explainJoin, 'pod_cpu * pod_info')).groups[0].marked).toEqual(['node', 'uid']);
  });

  it('says that duplicates fail the query only on a source where they do', async () => {
    const query = 'pod_info * on (pod) pod_cpu';
    const instant = (text, time) => shop.instant(text.replace(query, 'pod_cpu'), time);
    const { querier } = await querierOf({ describe: () => shop.describe(), instant });
    const { groups } = await explainJoin(parseQuery(query), querier);
    expect(groups.map(({ status }) => status)).toEqual(['matched', 'matched']);
  });

  it('pairs native histograms', async () => {
    const { groups } = await explain(
      explainJoin,
      'http_request_duration_native_seconds - http_request_duration_native_seconds offset 1m',
    );
    expect(groups).toHaveLength(14);
    for (const { left, right, results } of groups) {
      const [a, b, difference] = [left, right, results].map(({ members }) => members[0].histogram.count);
      expect(difference).toBe(a - b);
    }
  });
});

describe('a node that works a series at a time', () => {
  const rowsOf = async (query) => {
    const { rows } = await explain(
      (node, querier) => explainMapping(node, mappedInput(node), querier),
      query,
    );
    return rows.map(({ input, output }) => [
      input.value,
      output && `${formatSeries(output.labels)} ${output.value}`,
    ]);
  };

  it('pairs inputs with outputs', async () => {
    expect(await rowsOf('10 - pod_cpu')).toEqual([
      [1, '{pod="a"} 9'],
      [2, '{pod="b"} 8'],
    ]);
    expect(await rowsOf('pod_cpu > 1')).toEqual([
      [1, undefined],
      [2, 'pod_cpu{pod="b"} 2'],
    ]);
    expect(await rowsOf('label_replace(pod_cpu, "x", "<$1>", "pod", "(b)")')).toEqual([
      [1, 'pod_cpu{pod="a"} 1'],
      [2, 'pod_cpu{pod="b", x="<b>"} 2'],
    ]);
  });

  it('works out its scalars', async () => {
    expect(await explain(computedScalars, 'clamp(up, 0, scalar(sum(pod_cpu)) * 2)')).toMatchObject([
      { value: 6 },
    ]);
  });
});

describe('a rate', () => {
  it('is worked through, with its reset', async () => {
    const [explanation] = await windowsOf(shop, 'rate(counted_total[10m])');
    expect(rateSteps('rate', explanation.calculation, explanation).map(plainText)).toEqual([
      'The window holds 10 samples, 540 s from first to last.',
      'The counter has 1 reset at 2023-11-14T22:09:27Z. What it had reached before is added back: 270 − 660 + 900 = 510.',
      'The first sample is 60 s from the window’s start, and the line is extended all the way. The last sample is right at the window’s end.',
      'Over the 600 s that the line then covers, the change is 510 × 600 s / 540 s = 566.667.',
      'Divided by the window’s 600 s, that is 0.944444 per second.',
    ]);
  });

  it('is not extended back from a first sample of 0', async () => {
    const [explanation] = await windowsOf(shop, 'increase(jobs_retried_total[1h])');
    expect(plainText(rateSteps('increase', explanation.calculation, explanation)[2])).toContain(
      'but it is 0, so the line is not extended',
    );
  });

  it('sees a native histogram’s reset between the steps of a subquery', async () => {
    const window = 'http_request_duration_native_seconds{instance="checkout-2:8080"}[30m:7m]';
    const explanations = await windowsOf(shop, `increase(${window})`);
    expect(explanations).toHaveLength(2);
    for (const { calculation, result } of explanations) {
      expect(calculation.resets).toHaveLength(1);
      expect(calculation.value).toBeCloseTo(result.histogram.count, 7);
    }
  });

  it('agrees with the result for any window, time and kind of series', async () => {
    const series = [
      'counted_total[R]',
      'http_requests_total{job="checkout",route="/cart"}[R] offset 1m',
      'http_request_duration_native_seconds{route="/cart"}[R]',
      'sum by (queue) (jobs_ok_total)[R:45s]',
    ];
    const cases = [
      fc.constantFrom('rate', 'increase', 'delta'),
      fc.constantFrom(...series),
      fc.integer({ min: 150, max: 2400 }),
      fc.integer({ min: 0, max: 15 * MINUTE }),
    ];
    await fc.assert(
      fc.asyncProperty(...cases, async (name, window, seconds, age) => {
        const explanations = await windowsOf(
          shop,
          `${name}(${window.replace('R', `${seconds}s`)})`,
          END - age,
        );
        expect(explanations.length).toBeGreaterThan(0);
        for (const { calculation, result } of explanations) {
          expect(calculation.value).toBeCloseTo(result.histogram?.count ?? result.value, 8);
        }
      }),
      { numRuns: 60 },
    );
  });
});

describe('a quantile', () => {
  const NAMES = ['seconds_bucket', 'native_seconds', 'custom_seconds'].map(
    (kind) => `http_request_duration_${kind}`,
  );

  it('agrees with the result for each kind of histogram', async () => {
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...NAMES), fc.integer({ min: 1, max: 1000 }), async (name, n) => {
        const input = `sum without (instance) (rate(${name}[1h]))`;
        const { histograms, parameters } = await explain(
          explainHistograms,
          `histogram_quantile(${n} / 1000, ${input})`,
        );
        expect(histograms).toHaveLength(6);
        for (const one of histograms) expect(one.quantile(parameters[0]).value).toBe(one.results[0].value);
        for (const one of (await explain(explainHistograms, `histogram_fraction(0.02, ${n / 500}, ${input})`))
          .histograms) {
          expect(one.fraction(0.02, n / 500).value).toBe(one.results[0].value);
        }
      }),
      { numRuns: 12 },
    );
  });

  it('is worked through', async () => {
    const [histogram] = (await explain(explainHistograms, 'histogram_quantile(0.5, idle_seconds_bucket)'))
      .histograms;
    expect(histogram.buckets).toEqual([
      { lower: 0, upper: 1, count: 5, below: 0 },
      { lower: 1, upper: Infinity, count: 0, below: 5 },
    ]);
    expect(quantileSteps(0.4, histogram.quantile(0.4), 'seconds').map(plainText)).toEqual([
      'The histogram holds 5 in all, so the rank to find is 0.4 × 5 = 2.',
      'That is in the bucket from 0 s to 1 s, which holds 5 and has 0 below it: the rank is 40% of the way through.',
      'Its observations are taken to be evenly spread, so the estimate is linear: 0 s + 40% × (1 s − 0 s) = 400 ms. The true quantile can be anywhere in the bucket.',
    ]);
    expect(plainText(fractionSteps([0.5, 1], histogram.fraction(0.5, 1), 'seconds').at(-1))).toBe(
      'The share between them is (5 − 2.5) / 5 = 0.5.',
    );
  });
});
